/** Drives the built playground in Chromium, as a student would. `tests/targets/run web` sets the three variables. */

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { deflateRawSync, gzipSync } from "node:zlib";
import { type BrowserContextOptions, type Page, chromium } from "playwright-core";
import { serve } from "./site";

const { CHROMIUM, PLAYGROUND = "", SCREENSHOTS = "" } = process.env;
const ENDLESS = "def f(n: Int): Int = f(n + 1);\nf(0)";
const FACTORIAL = "def fact(n: Int): Int =\n  if (n == 0) 1 else n * fact(n - 1);\nval three = 1 + 2;\nfact(three)";

const site = await serve(PLAYGROUND);
const browser = await chromium.launch({ executablePath: CHROMIUM });
after(async () => {
  await browser.close();
  site.close();
});

/** In a fresh profile. No script may fail, and nothing may be asked of another host. */
function visit(title: string, steps: (page: Page) => Promise<void>, options: BrowserContextOptions = {}): void {
  void test(title, async () => {
    const context = await browser.newContext({ viewport: { width: 1366, height: 768 }, permissions: ["clipboard-read", "clipboard-write"], ...options });
    const faults: string[] = [];
    context.setDefaultTimeout(60_000);
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    await context.route((url) => !url.href.startsWith(site.address), (route) => (faults.push(route.request().url()), route.abort()));
    const page = await context.newPage();
    try {
      await page.goto(site.address);
      await steps(page);
      assert.deepEqual(faults, []);
    } catch (error) {
      await shoot(page, `failed-${title.replaceAll(/\W+/g, "-")}`);
      throw error;
    } finally {
      await context.close();
    }
  });
}

async function shoot(page: Page, name: string): Promise<void> {
  await page.screenshot({ path: join(SCREENSHOTS, `playground-${name}.png`), fullPage: true });
}

async function see(page: Page, selector: string, text: string | RegExp): Promise<void> {
  await page.locator(selector).filter({ hasText: text }).first().waitFor();
}

async function write(page: Page, text: string): Promise<void> {
  await page.locator(".cm-content").focus();
  await page.keyboard.press("Control+a");
  await page.evaluate((words) => navigator.clipboard.writeText(words), text);
  await page.keyboard.press("Control+v");
}

function draft(page: Page, language = "fabric"): Promise<string | null> {
  return page.evaluate((key) => localStorage.getItem(key), `treadle.v1.draft.${language}`);
}

function linkTo(program: string | Buffer, language = "fabric"): string {
  return `${site.address}#v=1&language=${language}&program=${deflateRawSync(program).toString("base64url")}`;
}

void test("it is at most 1.5 MB compressed", () => {
  const sizes = readdirSync(PLAYGROUND).map((name) => gzipSync(readFileSync(join(PLAYGROUND, name))).length);
  const bytes = sizes.reduce((sum, size) => sum + size);
  assert.ok(bytes <= 1_500_000, String(bytes));
});

visit("type, see an error, fix it and evaluate", async (page) => {
  await see(page, "#problems", "No problems.");
  await shoot(page, "start");
  await write(page, "val width = 6;\n/* 한😀 */ ");
  await page.keyboard.type("widht * 7");
  await see(page, ".problem", /Line 2, error: .*widht/);
  await see(page, ".cm-lintRange-error", /^widht$/);
  await shoot(page, "error");
  await page.locator(".fix").first().click();
  await see(page, "#problems", /^Line 2, warning: .*comments/);
  await page.keyboard.press("Control+Enter");
  await see(page, ".value", "42 : Int");
  await see(page, ".sheet-value", "width = 6");
  await see(page, ".inlay", ": Int");
  await see(page, ".is-keyword", /^val$/);
  await page.keyboard.press("Shift+ArrowLeft");
  await page.keyboard.press("Control+Enter");
  await see(page, ".value", /^7 : Int$/);
});

visit("hover and completion", async (page) => {
  await write(page, "def id['T](x: 'T): 'T = x;\nval count = id[Int](3);\n");
  await page.keyboard.type("cou");
  await see(page, ".cm-tooltip-autocomplete", "count");
  await shoot(page, "completion");
  await page.locator(".cm-tooltip-autocomplete li").first().click();
  assert.match((await draft(page)) ?? "", /\ncount$/);
  await page.locator(".is-function").nth(1).hover();
  await see(page, ".hover", "T = Int");
  await shoot(page, "hover");
});

visit("every example checks and runs", async (page) => {
  for (const language of ["fabric", "fiber", "stfae", "pcf", "langf"]) {
    await page.selectOption("#language", language);
    const count = await page.locator("#examples optgroup option").count();
    assert.ok(count >= 2);
    for (let index = 1; index <= count; index++) {
      await page.selectOption("#examples", { index });
      await see(page, "#problems", /No problems|warning/);
      await page.click("#evaluate");
      await see(page, ".value", /./);
    }
  }
});

visit("an endless run can be stopped, and ends by itself", async (page) => {
  await write(page, ENDLESS);
  await page.click("#evaluate");
  await see(page, "#result", "Running…");
  await write(page, `${ENDLESS} + true`);
  await see(page, ".problem", "Boolean");
  await page.click("#stop");
  await see(page, "#result", "Stopped.");
  await write(page, ENDLESS);
  await page.click("#evaluate");
  await see(page, "#result", "time limit of 10 s");
  await write(page, "def f(n: Int): Int = 1 + f(n);\nf(0)");
  await page.click("#evaluate");
  await see(page, "#result", /memory limit of 256 MB|time limit/);
  await page.click("#evaluation");
  await see(page, "#panel", /cut/i);
});

visit("a huge or a deep program gets a message, and its text is kept", async (page) => {
  const nested = (depth: number): string => `${"(1 + ".repeat(depth)}1${")".repeat(depth)}`;
  for (const [text, message] of [
    ["1 +\n".repeat(300_000), /limit of 1,000,000 characters/],
    [nested(50_000), /nest/],
    [`${"-".repeat(50_000)}1`, /nest/],
  ] as const) {
    await write(page, text);
    await see(page, "#problems", message);
    await page.click("#evaluate");
    await see(page, "#result", message);
    assert.ok((await draft(page)) === text);
    await write(page, nested(200));
    await see(page, "#problems", "No problems.");
    await page.click("#evaluate");
    await see(page, ".value", "201 : Int");
  }
});

visit("step and derive, in the dark", async (page) => {
  await write(page, FACTORIAL);
  await page.click("#step");
  await see(page, ".status", "Step 0 of");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  await see(page, ".status", "Step 2 of");
  await see(page, ".source", /./);
  await shoot(page, "stepper");
  await page.keyboard.press("End");
  await see(page, ".term", /^6$/);
  await page.click("#derivation");
  await see(page, "#panel", "⊢");
  await shoot(page, "typing");
  await page.getByRole("button", { name: /LaTeX/ }).click();
  await see(page, "#notice", "Copied the derivation.");
  assert.match(await page.evaluate(() => navigator.clipboard.readText()), /\\vdash/);
  await page.click("#evaluation");
  await see(page, "#panel", "⇒");
  await shoot(page, "evaluation");
}, { colorScheme: "dark" });

visit("a draft survives a reload and a link, and a link runs nothing", async (page) => {
  const markup = '(* 한😀 </script><img src=x> *) ; print "<img src=x onerror=alert(1)>"';
  await page.selectOption("#language", "langf");
  await write(page, markup);
  await page.click("#share");
  await see(page, "#notice", "Copied the link.");
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await write(page, "; 1 + 1");
  await page.reload();
  await see(page, ".cm-content", "; 1 + 1");
  await page.selectOption("#language", "pcf");
  await page.goto("about:blank");
  await page.goto(link);
  await see(page, ".cm-content", markup);
  await see(page, "#problems", "No problems.");
  await see(page, "#result", "Your program never leaves");
  assert.equal(await page.inputValue("#language"), "langf");
  for (const [button, place] of [["#evaluate", "#result"], ["#step", "#panel"], ["#derivation", "#panel"]] as const) {
    await page.click(button);
    await see(page, place, "<img src=x");
    assert.equal(await page.locator("img[src=x]").count(), 0);
  }
  await page.selectOption("#examples", { label: "; 1 + 1" });
  assert.equal(await draft(page, "langf"), "; 1 + 1");
});

visit("links and drafts of version 1 open, and a bad link loses nothing", async (page) => {
  await page.evaluate(() => localStorage.setItem("treadle.v1.draft.fabric", "40 + 2"));
  await page.reload();
  for (const [link, message] of [
    [linkTo(FACTORIAL).slice(0, -20), "damaged"],
    [linkTo("1").replace("v=1", "v=2"), "newer playground"],
    [linkTo(Buffer.alloc(50 << 20, " ")), "more than 4 MB"],
  ] as const) {
    await page.goto(link);
    await see(page, "#notice", message);
    await see(page, ".cm-content", "40 + 2");
  }
  await page.goto(`${site.address}#v=1&language=pcf&program=K1aoAgA`);
  await see(page, ".cm-content", /^s z$/);
});

visit("by keyboard alone, on a phone's width", async (page) => {
  const tabTo = async (selector: string, key = "Tab"): Promise<void> => {
    for (let presses = 0; (await page.locator(`${selector}:focus`).count()) === 0; presses++) {
      assert.ok(presses < 20, `${selector} cannot be reached`);
      await page.keyboard.press(key);
    }
  };
  await tabTo(".cm-content");
  await page.keyboard.press("Control+a");
  await page.keyboard.type("val sum = 1 + 2; summ * 2");
  await see(page, ".fix", "sum");
  await tabTo(".fix");
  await page.keyboard.press("Enter");
  await see(page, "#problems", "No problems.");
  await page.keyboard.press("Home");
  await page.keyboard.press("Control+ArrowRight");
  await page.keyboard.press("Control+ArrowRight");
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("Control+i");
  await see(page, ".hover", "val sum: Int");
  await tabTo("#derivation", "Shift+Tab");
  await page.keyboard.press("Enter");
  await see(page, "#panel", "⊢");
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  await shoot(page, "phone");
}, { viewport: { width: 360, height: 740 } });
