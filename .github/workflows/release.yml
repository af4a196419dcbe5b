# Attaches each system's archive and extension to a draft release, and publishes the playground. Not yet run.
name: release
on:
  push:
    tags: ["v*"]
permissions:
  contents: read
jobs:
  packages:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: x86_64-unknown-linux-gnu, runner: ubuntu-latest }
          - { target: aarch64-unknown-linux-gnu, runner: ubuntu-latest }
          # Built on Linux, as the one that is tested under Wine is.
          - { target: x86_64-pc-windows-gnu, runner: ubuntu-latest }
          - { target: aarch64-apple-darwin, runner: macos-latest }
          - { target: x86_64-apple-darwin, runner: macos-latest }
    runs-on: ${{ matrix.runner }}
    env:
      TARGET_SYSTEM: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - if: contains(matrix.target, 'windows')
        run: sudo apt-get update && sudo apt-get install --yes gcc-mingw-w64-x86-64
      - run: rustup update stable && rustup target add "$TARGET_SYSTEM"
      - run: scripts/package-release "$TARGET_SYSTEM"
      - run: scripts/package-vscode "$TARGET_SYSTEM"
      - uses: actions/upload-artifact@v4
        with:
          name: package-${{ matrix.target }}
          path: dist/*
  playground:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: rustup update stable && rustup target add wasm32-unknown-unknown
      - run: scripts/package-playground
      - run: python3 -m zipfile --create dist/treadle-playground.zip dist/playground
      - uses: actions/upload-artifact@v4
        with:
          name: package-playground
          path: dist/treadle-playground.zip
      - uses: actions/upload-pages-artifact@v3
        with:
          path: dist/playground
  release:
    needs: [packages, playground]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: package-*
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --draft --repo "$GITHUB_REPOSITORY" ./*
        env:
          GH_TOKEN: ${{ github.token }}
  pages:
    needs: playground
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
