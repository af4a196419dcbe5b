/** Uses each feature once. */

import assert from "node:assert/strict";
import type { Workbench } from "./workbench";

export const PROGRAM = `def twice['T](f: 'T => 'T, x: 'T): 'T = f(f(x));

val numbers = List3[Int](1, 2, 3);
val large = listMap(numbers, (n: Int) => n > 1);

twice[Int]((n: Int) => n * 10, listLength[Boolean](large))
`;

export async function fixAndEvaluate(code: Workbench): Promise<void> {
  const { page } = code;
  await code.open("lists.fabric");
  await page.locator(".squiggly-error").waitFor({ state: "attached" });
  await code.goTo(4, 15);
  await code.hover(/needs its type arguments[^]*'S\s=\sBoolean/);
  await code.shoot("hover");

  await code.summon(["Control+."], ".action-widget", "Write the type arguments");
  await code.keys("Enter");
  await page.locator(".squiggly-error").waitFor({ state: "detached" });

  await code.goTo(3, 6);
  await code.summon(["F2"], ".rename-box", "");
  await page.locator(".rename-box input").fill("digits");
  await code.keys("Enter");
  await code.see(".view-line", /listMap\[Int,\sBoolean\]\(digits/);

  await code.find(".codelens-decoration a", "Evaluate").click();
  await code.seeValue("300 : Int");
  await code.seeValue("⇒ Cons(false, Cons(true");
  await code.goTo(4, 15);
  await code.hover(/'T\s=\sInt/);
  await code.shoot("evaluate");
  await code.keys("Escape");
  await code.goTo(3, 14);
  await code.keys("Shift+End", "Shift+Enter");
  await code.seeValue("Cons(1, Cons(2, Cons(3, Nil)))");
  await code.seeValue("300 : Int", false);
  await code.keys("End");
}

export async function panelsFollowTheSource(code: Workbench): Promise<void> {
  const source = (): Promise<void> => code.find(".view-line", "def").click();
  await code.run("Treadle: Step Through");
  await code.panel().getByRole("button", { name: "Forward" }).click();
  await code.panel().getByText(/^Step 1 of/).waitFor();
  await code.keys("ArrowRight", "ArrowRight", "ArrowLeft");
  await code.panel().getByText(/^Step 2 of \d+, by Library/).waitFor();
  await code.shoot("stepper");
  await code.keys("End");
  await code.panel().locator(".term", { hasText: /^300$/ }).waitFor();

  await source();
  await code.goTo(6, 30);
  await code.page.keyboard.type("+");
  await code.panel().locator(".notice", { hasText: "Nothing to step" }).waitFor();
  await code.seeValue("⇒", false);
  await code.shoot("stale");
  await code.keys("Backspace", "0");
  await code.panel().locator(".term", { hasText: /^30000$/ }).waitFor();
  await code.run("Treadle: Step Through");
  await code.panel().getByText(/^Step 0 of/).waitFor();
  assert.equal(await code.page.locator(".tab", { hasText: "Steps" }).count(), 1);
  await code.find(".tab", "Steps").click({ button: "middle" });

  await source();
  await code.goTo(1, 41);
  await code.keys("Shift+End", "Shift+ArrowLeft");
  await code.run("Treadle: Show Typing Derivation");
  await code.panel().locator(".rule", { hasText: "App" }).first().waitFor();
  await code.panel().locator("button.rule").last().click();
  await code.panel().getByText("⋮").waitFor();
  await source();
  await code.goTo(1, 41);
  await code.keys("Delete", "Delete", "End", "ArrowLeft", "Backspace", "Home", "Enter");
  await code.panel().locator("button.conclusion", { hasText: /⊢ f\(x\) :/ }).waitFor();
  await code.keys("Backspace");
  await code.find(".tab", "Derivation").click({ button: "middle" });

  await source();
  await code.run("Treadle: Show Desugared Program");
  await code.see(".view-line", /val\sx1\s=\sn/);
  await code.goTo(6, 1);
  await code.page.keyboard.type("5 - ");
  await code.see(".view-line", /\*\s-1/);
  await code.saveAndCloseAll();
}

/** Programs of the handouts. */
export const HANDOUTS = {
  "len.fabric": `type IntList {
  case IntNil
  case IntCons(Int, IntList)
}
def len(l: IntList): Int = l match {
  case IntNil => 0
  case IntCons(h, t) => 1 + len(t)
};
len(IntCons(0, IntCons(1, IntCons(2, IntNil))))
`,
  "sum.pcf": `eval (fix sum : nat->nat->nat is fn(x:nat) fn(y:nat)
      ifz x {z => y | s u => s(sum u y)})
      (s z) (s (s z));
`,
};

async function fitsItsPanel(code: Workbench): Promise<void> {
  const tree = code.panel().locator(".tree");
  await tree.locator(".rule").first().waitFor();
  assert.ok(await tree.evaluate((box) => box.scrollWidth <= box.clientWidth && box.scrollHeight <= box.clientHeight));
}

export async function derivationsFit(code: Workbench): Promise<void> {
  const press = (name: string): Promise<void> => code.panel().getByRole("button", { name, exact: true }).click();
  const highlighted = code.page.locator('.view-overlays [class*="TextEditorDecorationType"]');
  await code.open("len.fabric");
  await code.run("Treadle: Show Typing Derivation");
  await fitsItsPanel(code);
  await code.panel().locator(".conclusion", { hasText: /⊢ len\(IntCons/ }).first().click();
  await highlighted.first().waitFor();
  await code.panel().locator(".near td", { hasText: "len : (IntList => Int, val)" }).waitFor();
  await code.shoot("derivation");
  await code.find(".tab", "Derivation").click({ button: "middle" });
  await highlighted.first().waitFor({ state: "detached" });

  await code.find(".view-line", "def").click();
  await code.run("Treadle: Show Evaluation Derivation");
  await press("Side conditions");
  await code.panel().locator(".side").first().waitFor({ state: "detached" });
  const height = async (): Promise<number> => (await code.panel().locator(".conclusion").last().boundingBox())?.height ?? NaN;
  const before = await height();
  await press("−");
  assert.ok((await height()) < before);
  await press("Fit");
  await fitsItsPanel(code);
  await code.shoot("evaluation");
  await press("Copy LaTeX");
  await code.see(".statusbar-item", "Copied");
  assert.match(await code.page.evaluate(() => navigator.clipboard.readText()), /^\\documentclass[^]*RecDefs/);
  await code.closeAll();

  await code.open("sum.pcf");
  await code.run("Treadle: Step Through");
  for (let steps = 0; steps < 4; steps++) {
    await press("Forward");
  }
  await code.panel().locator(".term mark", { hasText: /^sum$/ }).waitFor();
  await code.panel().locator(".term .produced").first().waitFor();
  await highlighted.first().waitFor();
  await code.shoot("fix");
  await press("Derive");
  await code.panel().locator(".rule", { hasText: "fix_s" }).waitFor();
  await code.shoot("small-step");
  await code.find(".tab", "Evaluation").click({ button: "middle" });
  await press("Step over");
  await code.panel().getByText(/^Step 8 of 8/).waitFor();
  await code.closeAll();
}

export async function firstMinute(code: Workbench): Promise<void> {
  const { page } = code;
  await code.runAndPick("Welcome: Open Walkthrough", "Get Started with Treadle");
  await code.panel().getByText("Five languages").waitFor();
  await code.shoot("walkthrough");
  await code.find(".getting-started-step .monaco-button", "FABRIC").click();
  await code.find(".codelens-decoration a", "Evaluate").click();
  await code.seeValue("⇒ 19 : Int");
  await code.seeValue("⇒ Rectangle(2, 5)");
  await code.shoot("worksheet");

  await code.find(".view-line", "area(door)").click();
  await code.keys("Control+a");
  await page.keyboard.insertText("def upTo(n: Int): List[Int] = if (n == 0) Nil[Int] else Cons[Int](n, upTo(n - 1)); \nupTo(60)");
  await code.keys("Control+Alt+Enter");
  await code.seeValue("…");
  await code.hover(/Cons\(60,[^]*Cons\(55,\n?Cons\(54,[^]*Cons\(1,\sNil\)/);
  await code.shoot("long-value");
  await code.run("View: Revert and Close Editor");

  await code.runAndPick("Create: New File", "PCF Program");
  await code.see(".codelens-decoration a", "Evaluate");
  await code.keys("Control+Alt+Enter");
  await code.seeValue("s(s(s(s(z)))) : nat");
  await code.keys("Control+a");
  await page.keyboard.insertText("(fix f : nat -> nat is fn (n : nat) f n) z");
  await code.keys("Control+Alt+Enter");
  await page.locator(".notification-list-item").getByRole("button", { name: "Cancel" }).click();
  await code.keys("Escape");
  await code.find(".view-line", "fix").click();
  await code.keys("Control+a");
  await page.keyboard.type("s z (* one ");
  await code.see(".view-line", /^s\sz\s\(\*\sone\s\*\)$/);
  await code.run("Treadle: Evaluate File");
  await code.seeValue("s(z) : nat");
  await code.run("View: Revert and Close Editor");
  await code.run("View: Close All Editors");
}
