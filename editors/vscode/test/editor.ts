/**
 * Installs the packaged extension in code-server, which is VS Code's workbench in a browser, and uses it as a
 * student would. `tests/editors/run` supplies the three paths in the environment.
 */

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium, type FrameLocator, type Page } from "playwright-core";

const [codeServer, vsix, shots] = ["CODE_SERVER", "VSIX", "SCREENSHOTS"].map((name) => process.env[name] ?? assert.fail(`set ${name}`)) as [string, string, string];
const PROGRAM = `def twice['T](f: 'T => 'T, x: 'T): 'T = f(f(x));

val numbers = List3[Int](1, 2, 3);
val large = listMap(numbers, (n: Int) => n > 1);

twice[Int]((n: Int) => n * 10, listLength[Boolean](large))
`;

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

async function useEditor(page: Page): Promise<void> {
  const keys = async (...presses: string[]): Promise<void> => {
    for (const press of presses) {
      await page.keyboard.press(press);
    }
  };
  const see = (selector: string, hasText: string | RegExp): Promise<void> => page.locator(selector, { hasText }).first().waitFor();
  // The editor drops a pop-up when an update of its own arrives at that moment, so the keys may be needed again.
  const summon = async (presses: string[], selector: string, hasText: string | RegExp, tries = 30): Promise<void> => {
    await keys("Escape", ...presses);
    await page.locator(selector, { hasText }).first().waitFor({ timeout: 3000 }).catch((error: Error) =>
      tries > 1 ? summon(presses, selector, hasText, tries - 1) : Promise.reject(error));
  };
  const hover = (hasText: RegExp): Promise<void> => summon(["Control+k", "Control+i"], ".monaco-hover-content", hasText);
  const palette = async (text: string, expected: string): Promise<void> => {
    await keys("Control+p");
    await page.locator(".quick-input-box input").fill(text);
    await page.locator(".quick-input-list .monaco-list-row", { hasText: expected }).first().click();
  };
  const run = (title: string): Promise<void> => palette(`>${title}`, title);
  const goTo = (line: number, column: number): Promise<void> => palette(`:${line}:${column}`, `line ${line}`);
  const seeValue = (text: string): Promise<unknown> =>
    page.waitForFunction((wanted) => Array.from(document.querySelectorAll(".view-line span")).some((span) => getComputedStyle(span, "::after").content.includes(wanted)), text);
  const panel = (): FrameLocator => page.frameLocator("iframe.webview.ready >> visible=true").frameLocator("#active-frame");
  const shoot = (name: string): Promise<Buffer> => page.screenshot({ path: join(shots, `vscode-${name}.png`) });

  await page.locator(".squiggly-error").waitFor({ state: "attached" });
  await goTo(4, 15);
  await hover(/needs its type arguments[^]*'S\s=\sBoolean/);
  await shoot("hover");

  await summon(["Control+."], ".action-widget", "Write the type arguments");
  await keys("Enter");
  await page.locator(".squiggly-error").waitFor({ state: "detached" });

  await goTo(3, 6);
  await summon(["F2"], ".rename-box", "");
  await page.locator(".rename-box input").fill("digits");
  await keys("Enter");
  await see(".view-line", /listMap\[Int,\sBoolean\]\(digits/);

  await page.locator(".codelens-decoration a", { hasText: "Evaluate" }).click();
  await seeValue("300 : Int");
  await goTo(4, 15);
  await hover(/'T\s=\sInt/);
  await shoot("evaluate");
  await keys("Escape");
  await goTo(3, 14);
  await keys("Shift+End", "Shift+Enter");
  await seeValue("Cons(1, Cons(2, Cons(3, Nil)))");

  await keys("End");
  await run("Treadle: Step Through");
  await panel().getByRole("button", { name: "Forward" }).click();
  await panel().getByText(/^Step 1 of/).waitFor();
  await keys("ArrowRight", "ArrowRight", "ArrowLeft");
  await panel().getByText(/^Step 2 of \d+, by Library/).waitFor();
  await shoot("stepper");
  await keys("End");
  await panel().locator(".term", { hasText: /^300$/ }).waitFor();
  await run("View: Close Editor");

  await page.locator(".view-line", { hasText: "def" }).click();
  await goTo(1, 41);
  await keys("Shift+End");
  await run("Treadle: Show Typing Derivation");
  await panel().locator(".rule", { hasText: "App" }).first().waitFor();
  await shoot("derivation");
  await panel().locator("button.conclusion").last().click();
  await panel().getByText("⋮").waitFor();
  await run("View: Close Editor");

  await page.locator(".view-line", { hasText: "def" }).click();
  await run("Treadle: Show Desugared Program");
  await see(".view-line", /val\sx1\s=\sn/);
  await goTo(6, 1);
  await page.keyboard.type("5 - ");
  await see(".view-line", /\*\s-1/);

  await run("File: New Untitled Text File");
  await run("Change Language Mode");
  await page.locator(".quick-input-box input").fill("PCF");
  await page.locator(".quick-input-list .monaco-list-row", { hasText: "PCF" }).first().click();
  await page.keyboard.insertText("(fix f : nat -> nat is fn (n : nat) f n) z");
  await see(".codelens-decoration >> nth=-1", "Evaluate");
  await keys("Control+Alt+Enter");
  await page.locator(".notification-list-item").getByRole("button", { name: "Cancel" }).click();
  await keys("Escape");
  await page.locator(".view-line", { hasText: "fix" }).click();
  await keys("Control+a");
  await page.keyboard.insertText("s s z");
  await run("Treadle: Evaluate File");
  await seeValue("s(s(z)) : nat");
}

async function main(home: string): Promise<void> {
  const [project, file] = [join(home, "project"), join(home, "project/lists.fabric")];
  [project, join(home, "user/User")].forEach((folder) => mkdirSync(folder, { recursive: true }));
  writeFileSync(file, PROGRAM);
  const settings = { "workbench.startupEditor": "none", "workbench.colorTheme": "Default Dark Modern", "editor.minimap.enabled": false, "editor.hover.above": false, "treadle.evaluate.timeout": 600 };
  writeFileSync(join(home, "user/User/settings.json"), JSON.stringify(settings));

  const base = [codeServer, "--config", join(home, "config.yaml"), "--user-data-dir", join(home, "user"), "--extensions-dir", join(home, "extensions")];
  const env = { ...process.env, EXTENSIONS_GALLERY: "{}", XDG_CACHE_HOME: home };
  execFileSync(process.execPath, [...base, "--install-extension", vsix], { env, stdio: "pipe" });
  const address = `127.0.0.1:${await freePort()}`;
  const flags = ["--auth", "none", "--bind-addr", address, "--disable-telemetry", "--disable-update-check", "--disable-workspace-trust"];
  const server = spawn(process.execPath, [...base, ...flags], { env, detached: true, stdio: ["ignore", "pipe", "ignore"] });
  const listening = new Promise((resolve) => server.stdout.on("data", (data: Buffer) => data.includes("listening") && resolve(true)));
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
  try {
    await Promise.race([listening, once(server, "exit").then(() => assert.fail("code-server ended"))]);
    const page = await browser.newPage({ viewport: { width: 1200, height: 560 } });
    page.setDefaultTimeout(Number(process.env.PATIENCE ?? 120_000));
    await page.route((url) => url.hostname !== "127.0.0.1", (route) => route.abort());
    await page.goto(`http://${address}/?${new URLSearchParams({ folder: project }).toString()}`);
    await page.locator(".explorer-item", { hasText: "lists.fabric" }).dblclick();
    await page.locator(".view-line").first().click();
    await page.keyboard.press("Control+b");
    await useEditor(page).catch(async (error: unknown) => {
      await page.screenshot({ path: join(shots, "vscode-failure.png") });
      throw error;
    });
    console.log("vscode: 1 passed, 0 failed");
  } finally {
    await browser.close();
    server.removeAllListeners("exit");
    process.kill(-(server.pid ?? assert.fail("code-server did not start")), "SIGKILL");
  }
}

const scratch = mkdtempSync(join(tmpdir(), "treadle-vscode-"));
main(scratch)
  .catch((error: unknown) => {
    console.error(error);
    process.exitCode = 1;
  })
  .finally(() => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));
