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
  await code.see(".view-line", /listMap‹inferred\s\[Int,\sBoolean\]›/);
  await code.shoot("hover");
  await code.see(".statusbar-item", "Treadle: FABRIC");
  await code.find(".monaco-hover .code-link", "missing-type-arguments").click();
  await code.panel().getByText("Wrong, in FABRIC:").waitFor();
  await code.shoot("explanation");
  await code.find(".tab", "missing-type-arguments").click({ button: "middle" });
  await code.find(".view-line", "def").click();
  await code.goTo(4, 15);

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
  await code.seeValue("⇒ [false, true, true]");
  await code.goTo(4, 15);
  await code.hover(/'T\s=\sInt/);
  await code.shoot("evaluate");
  await code.keys("Escape");
  await code.goTo(3, 14);
  await code.keys("Shift+End", "Shift+Enter");
  await code.seeValue("selection ⇒ [1, 2, 3] : List[Int]");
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
  await code.page.mouse.move(900, 450);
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
  await code.panel().locator(".selection", { hasText: "line 1: f(f(x))" }).waitFor();
  await code.panel().locator(".rule", { hasText: "Id" }).first().click();
  await code.panel().locator("[aria-expanded=false]").waitFor();
  await source();
  await code.goTo(1, 41);
  await code.keys("Delete", "Delete", "End", "ArrowLeft", "Backspace", "Home", "Enter");
  await code.panel().locator(".selection", { hasText: "line 2: f(x)" }).waitFor();
  await code.panel().locator("[aria-expanded=false]", { hasText: "⊢ f :" }).waitFor();
  await code.keys("Backspace");
  await code.panel().getByRole("button", { name: "Whole program" }).click();
  await code.panel().locator(".rule", { hasText: "RecDefs" }).waitFor();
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
  "fib.fiber": "def fib(n) = if (n < 2) n else fib(n - 1) + fib(n - 2);\nfib(12) + 1\n",
};

export async function panelsShowTheHandouts(code: Workbench): Promise<void> {
  const highlighted = code.page.locator('.view-overlays [class*="TextEditorDecorationType"]');
  await code.open("len.fabric");
  await code.run("Treadle: Show Typing Derivation");
  await code.panel().locator(".conclusion", { hasText: /⊢ len\(IntCons/ }).first().click();
  await highlighted.first().waitFor();
  await code.panel().locator(".near td", { hasText: "len : (IntList => Int, val)" }).waitFor();
  await code.find(".tab", "Derivation").click({ button: "middle" });
  await highlighted.first().waitFor({ state: "detached" });

  await code.find(".view-line", "def").click();
  await code.goTo(7, 25);
  await code.keys("Shift+End");
  await code.run("Treadle: Show Typing Derivation");
  await code.press("Side conditions");
  await code.panel().locator(".side").first().waitFor({ state: "detached" });
  await code.panel().getByRole("button", { name: "Tree", pressed: true }).waitFor();
  await code.panel().locator(".conclusion", { hasText: "⊢ len(t)" }).click();
  await code.page.mouse.move(900, 450);
  await code.shoot("derivation");
  await code.find(".tab", "Derivation").click({ button: "middle" });

  await code.find(".view-line", "def").click();
  await code.run("Treadle: Show Evaluation Derivation");
  const height = async (): Promise<number> => (await code.panel().locator(".rule").first().boundingBox())?.height ?? NaN;
  const before = await height();
  await code.press("−");
  assert.ok((await height()) < before);
  await code.press("Copy LaTeX");
  await code.see(".statusbar-item", "Copied");
  assert.match(await code.page.evaluate(() => navigator.clipboard.readText()), /^\\documentclass[^]*RecDefs/);
  await code.closeAll();

  await code.open("sum.pcf");
  await code.run("Treadle: Step Through");
  for (let steps = 0; steps < 4; steps++) {
    await code.press("Forward");
  }
  await code.panel().locator(".term mark", { hasText: /^sum$/ }).waitFor();
  await code.panel().locator(".term .produced").first().waitFor();
  await highlighted.first().waitFor();
  await code.shoot("fix");
  await code.press("Derive");
  await code.panel().locator(".rule", { hasText: "fix_s" }).waitFor();
  await code.shoot("small-step");
  await code.find(".tab", "Evaluation").click({ button: "middle" });
  await code.press("Step over");
  await code.panel().getByText(/^Step 8 of 8/).waitFor();
  await code.closeAll();

  await code.open("fib.fiber");
  await code.run("Treadle: Step Through");
  await code.press("Forward");
  await code.press("Step over");
  await code.panel().locator(".term", { hasText: /^144 \+ 1$/ }).waitFor();
  await code.closeAll();
}

export async function firstMinute(code: Workbench): Promise<void> {
  const { page } = code;
  await code.runAndPick("Welcome: Open Walkthrough", "Get Started with Treadle");
  await code.panel().getByText("The courses' languages").waitFor();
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

  await code.runAndPick("Create: New File", "LangF Program");
  await code.see(".codelens-decoration a", "Evaluate");
  await code.keys("Control+a");
  await page.keyboard.insertText('fun spin (n : Integer) : Integer = spin n ; (print "so far"; spin 0)');
  await code.keys("Control+Alt+Enter");
  await page.locator(".notification-list-item").getByRole("button", { name: "Cancel" }).click();
  // The channel opens for the output. Its text needs a native module that this code-server lacks.
  await page.locator(".output-view").waitFor();
  await code.run("View: Toggle Panel Visibility");
  await code.run("View: Revert and Close Editor");
  await code.run("View: Close All Editors");
}

export async function picksALanguageAndANotation(code: Workbench): Promise<void> {
  await code.runAndPick("Create: New File", "Any Course's Language");
  await code.see(".quick-input-list .monaco-list-row", /STFAE.*COSE212, Korea University/);
  await code.shoot("languages");
  await code.find(".quick-input-list .monaco-list-row", "STFAE").click();
  await code.see(".statusbar-item", /Treadle: STFAE$/);
  await code.run("Treadle: Show Typing Derivation");
  await code.press("Handout's notation");
  await code.panel().locator(".conclusion", { hasText: /⊢.*: num$/ }).first().waitFor();
  await code.shoot("notation");
  await code.press("Copy text");
  await code.see(".statusbar-item", "Copied");
  assert.match(await code.page.evaluate(() => navigator.clipboard.readText()), /λbox/);
  await code.press("Handout's notation");
  await code.panel().locator(".conclusion", { hasText: /⊢.*: Number$/ }).first().waitFor();
  await code.find(".tab", "Derivation").click({ button: "middle" });
  await code.run("View: Revert and Close Editor");
}

export async function aSiblingTeaches(code: Workbench): Promise<void> {
  await code.runAndPick("Treadle: New Program", ".fae");
  await code.see(".statusbar-item", /Treadle: FAE$/);
  await code.find(".codelens-decoration a", "Evaluate").click();
  await code.seeValue("⇒ 8 │ dynamic scope ");
  await code.shoot("semantics");
  await code.run("Treadle: Show Free and Bound Names");
  await code.see(".view-line", /^free:\s+\{\}/);
  await code.find(".tab", ".names").click({ button: "middle" });
  await code.find(".view-line", "next(two)").click();
  await code.keys("Control+End");
  await code.page.keyboard.type("+ if (1) 2 else 3", { delay: 30 });
  await code.keys("Escape", "Home", "ArrowRight", "ArrowRight", "ArrowRight");
  await code.hover(/FAE has no conditionals/);
  await code.shoot("sibling");
  await code.run("View: Revert and Close Editor");
}

export async function showsItsPage(code: Workbench): Promise<void> {
  const { page } = code;
  await code.run("Extensions: Focus on Extensions View");
  await code.find(".extension-list-item", "Treadle").click();
  const pictures = code.panel().locator("img");
  await pictures.first().waitFor();
  assert.ok(await pictures.evaluateAll((all) => all.length >= 3 && all.every((one) => (one as HTMLImageElement).naturalWidth > 0)));
  await page.locator('.extension-editor img.icon[src*="icon.png"]').waitFor();
  await code.shoot("page");
  await code.keys("Control+b");
  await code.closeAll();
}
