#!/usr/bin/env python3
"""Times Treadle, ty and TypeScript's native server from an edit to the answer that shows it.

Usage: keystrokes.py [LINES...]    with LINES, only compares at those sizes
It runs on Linux only, and installs the two peers under .tools.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import programs
from client import Client
from common import TOOLS, build_treadle, table
from programs import Template

PEERS = TOOLS / "peers"
TY, TSGO = "ty==1.5.0", "@typescript/native-preview@7.0.0-dev.20260707.2"
# For each language: a wrong operand, a wrong parameter type, a faulty new definition,
# and where that goes.
FAULTS = {
    "fabric": ("true", ("Int", "Boolean"), "def fresh(): Int = true;\n", "def total0"),
    "python": ("None", ("int", "str"), "def fresh() -> int: return None\n", "def total0"),
    "typescript": (
        "null",
        ("number", "string"),
        "export function fresh(): number { return true; }\n",
        "function total0",
    ),
}


def install_peers() -> tuple[list[str], list[str]]:
    if not (PEERS / "bin/ty").exists():
        subprocess.run([sys.executable, "-m", "venv", PEERS], check=True)
        subprocess.run(["npm", "install", "--silent", "--prefix", PEERS, TSGO], check=True)
        subprocess.run([PEERS / "bin/pip", "install", "--quiet", TY], check=True)
    # The binary itself, so that Node's start-up and memory are not counted against it.
    tsgo = next(PEERS.glob("node_modules/@typescript/native-preview-*/lib/tsgo"))
    return [str(PEERS / "bin/ty"), "server"], [str(tsgo), "--lsp", "--stdio"]


def write(template: Template, lines: int, scratch: Path) -> Path:
    folder = Path(tempfile.mkdtemp(dir=scratch))
    (folder / "tsconfig.json").write_text(
        '{"compilerOptions": {"strict": true, "lib": ["es2020"], "types": []}}'
    )
    (folder / "ty.toml").write_text('[environment]\npython-version = "3.13"\n')
    path = folder / f"main.{template.extension}"
    path.write_text(template.program(lines))
    return path


def toggle(client: Client, offsets: list[int], old: str, new: str) -> float:
    """Median seconds to make a mistake and to take it back.

    Each answer must show the edit, so none is stale.
    """
    seconds = []
    for offset in offsets:
        for before, after, is_faulty in ((old, new, True), (new, old, False)):
            started = client.edit(offset, before, after)
            errors = client.errors()
            seconds.append(time.perf_counter() - started)
            if (errors > client.first_errors) != is_faulty:
                sys.exit(
                    f"{client.process.args}: {errors} errors after {before!r} became {after!r}"
                )
    return statistics.median(seconds)


def ask_after_edit(client: Client, offsets: list[int], method: str) -> float:
    seconds = []
    for offset in offsets:
        place = {
            "textDocument": client.document,
            "position": client.position(offset - len("set + ")),
        }
        for before, after in (("1", "2"), ("2", "1")):
            started = client.edit(offset, before, after)
            answer = client.request(method, place)
            seconds.append(time.perf_counter() - started)
            if not answer:
                sys.exit(f"{client.process.args}: no answer to {method}")
    return statistics.median(seconds)


def measure(command: list[str], template: Template, lines: int, scratch: Path) -> dict[str, float]:
    path, rounds = write(template, lines, scratch), 10 if lines <= 10_000 else 2
    startups = []
    for _ in range(rounds // 2):
        with Client(command, path, template.language) as client:
            startups.append(client.startup)
    operand, (right_type, wrong_type), definition, top = FAULTS[template.language]
    with Client(command, path, template.language) as client:
        if client.first_errors:
            sys.exit(f"{command[0]} finds {client.first_errors} errors in the generated program")
        memory, text = client.megabytes(), client.text
        # A different function each time, so that no server gains from having just checked it.
        starts = [len(text) * (n + 1) // (rounds + 2) for n in range(rounds)]
        bodies = [text.index("offset + 1", start) + len("offset + ") for start in starts]
        signatures = [
            text.index(f"(seed: {right_type}", start) + len("(seed: ") for start in starts
        ]
        return {
            "start to first diagnostics": 1000 * statistics.median(startups),
            "edit in a body": 1000 * toggle(client, bodies, "1", operand),
            "edit of a signature": 1000 * toggle(client, signatures, right_type, wrong_type),
            "new definition at the top": 1000
            * toggle(client, [text.index(top)] * rounds, "", definition),
            "unclosed bracket": 1000 * toggle(client, bodies, "1", "(1"),
            "hover after an edit": 1000 * ask_after_edit(client, bodies, "textDocument/hover"),
            "completion after an edit": 1000
            * ask_after_edit(client, bodies, "textDocument/completion"),
            "resident memory (MB)": memory,
        }


def compare(treadle: list[str], sizes: list[int], scratch: Path) -> None:
    servers = list(
        zip(
            [treadle, *install_peers()],
            [programs.FABRIC, programs.PYTHON, programs.TYPESCRIPT],
            strict=True,
        )
    )
    for lines in sizes:
        ours, *peers = [measure(command, template, lines, scratch) for command, template in servers]
        rows = [
            [
                name,
                *(f"{each[name]:.2f}" for each in (ours, *peers)),
                f"{min(peer[name] for peer in peers) / ours[name]:.1f}",
            ]
            for name in ours
        ]
        table([f"{lines:,} lines (ms)", "Treadle", "ty", "tsgo", "better peer / Treadle"], rows)


def scaling(treadle: list[str], scratch: Path) -> None:
    def cost(template: Template, lines: int) -> tuple[float, float]:
        path, runs = write(template, lines, scratch), []
        for _ in range(7):
            with Client(treadle, path, template.language) as client:
                if client.first_errors:
                    sys.exit(f"the generated {template.language} program has errors")
                runs.append((client.startup, client.megabytes()))
        return statistics.median(time for time, _ in runs), statistics.median(
            memory for _, memory in runs
        )

    rows = []
    for template in (programs.FABRIC, programs.FIBER, programs.STFAE, programs.PCF, programs.LANGF):
        (time_small, memory_small), (time_large, memory_large) = (
            cost(template, 10_000),
            cost(template, 100_000),
        )
        rows.append(
            [
                template.language,
                f"{time_large / time_small:.1f}",
                f"{memory_large / memory_small:.1f}",
            ]
        )
    table(["100,000 lines over 10,000", "time to first diagnostics", "memory"], rows)


def churn(treadle: list[str], scratch: Path) -> None:
    with Client(treadle, write(programs.FABRIC, 1_000, scratch), "fabric") as client:
        previous, samples = "", []
        for n in range(1, 30_001):
            definition = (
                f"type T{n} {{ case C{n}(Int) }}\ndef f{n}(x{n}: T{n}): T{n} = x{n};\n"
                if n % 2
                else f"def g{n}(): Int = 1;\n"
            )
            client.edit(0, previous, definition)
            previous = definition
            client.errors()
            if n % 5_000 == 0:
                samples.append((f"{n:,}", f"{client.megabytes():.1f}"))
    table(
        ["Edits that make new names", *(count for count, _ in samples)],
        [["resident memory (MB)", *(memory for _, memory in samples)]],
    )


if __name__ == "__main__":
    server = [build_treadle(), "lsp"]
    with tempfile.TemporaryDirectory() as scratch_folder:
        compare(
            server,
            [int(size) for size in sys.argv[1:]] or [1_000, 10_000, 100_000],
            Path(scratch_folder),
        )
        if len(sys.argv) == 1:
            scaling(server, Path(scratch_folder))
            churn(server, Path(scratch_folder))
