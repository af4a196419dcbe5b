/** Evaluate and Stop, and the limits. */

import assert from "node:assert/strict";
import { site, visit } from "./browser";

const ENDLESS = "def f(n: Int): Int = f(n + 1);\nf(0)";

visit("an error is named by its first line, and one of a run is underlined with its calls", async (student) => {
  await student.paste("val n: Int = List1[Int](\n  1\n);\nn");
  await student.see(".problem", /^Line 1, error/);
  await student.click("#evaluate");
  await student.see("#result .error", /^Line 1: expected `Int`/);

  await student.paste("def half(n: Int): Int =\n  n /\n  0;\ndef twice(n: Int): Int = half(n) + half(n);\n1 + twice(4)");
  await student.click("#evaluate");
  await student.see("#result .error", /^Line 2: division by zero/);
  await student.see(".cm-lintRange-error", "n /");
  assert.deepEqual(await student.texts(".related"), ["Line 4: called from here, in `twice`", "Line 5: called from here"]);
  await student.click(".related", "Line 5");
  await student.see(".source", "twice");
  await student.shoot("failure");
});

visit("a list and a string are readable beside their val", async (student) => {
  await student.paste('val s = "3 + 4"<STRP, EOS>;\nval xs = List2[Int](1, 2);\nxs');
  await student.click("#evaluate");
  await student.see(".sheet-value", 's = "3 + 4"');
  await student.see(".sheet-value", "xs = [1, 2]");
  await student.see(".exact", "Cons(1, Cons(2, Nil))");
});

visit("each semantics has its column, and each name its role", async (student) => {
  await student.paste("val x = 1; val f = y => x + y;\nval x = 10; f(2)", "fvae");
  await student.click("#evaluate");
  await student.see(".value", "3");
  assert.deepEqual(await student.texts(".semantics :is(th, td)"), ["static scope", "dynamic scope", "3", "12"]);
  await student.shoot("semantics");
  await student.click("#names");
  await student.see("#result .names", "shadowed{x}");
  await student.click(".occurrence", "2:5 x: binding, and shadows 1:5");
  await student.see(".source", "x");
  await student.shoot("names");
  await student.paste("val x = ");
  await student.click("#names");
  await student.see("#result .error", "Nothing to show");
});

visit("what a run has printed outlives Stop and the time limit, under its outcome", async (student) => {
  await student.paste('fun spin (n : Integer) : Integer = spin n\n; (print "one "; print "two"; spin 0)', "langf");
  await student.click("#evaluate");
  await student.see(".printed", "one two");
  await student.click("#stop");
  await student.see("#result", /^Stopped\.Outputone two$/);

  await student.paste('fun spin (n : Integer) : Integer = (print "line\\n"; spin n)\n; spin 0');
  await student.click("#evaluate");
  await student.see("#result > :first-child", "time limit of 10 s");
  await student.see("#result", "Output, cut after 100,000 characters");
  assert.equal(await student.page.$eval("#result", (result) => result.scrollTop), 0);
  await student.shoot("output");
});

visit("an endless run can be stopped with no network, and editing goes on meanwhile", async (student) => {
  site.isDown = true;
  await student.paste(ENDLESS);
  await student.click("#evaluate");
  await student.see("#result", "Running…");
  await student.paste(`${ENDLESS} + true`);
  await student.see(".problem", "Boolean");
  await student.click("#stop");
  await student.see("#result", "Stopped.");
  await student.paste("def f(n: Int): Int = 1 + f(n);\nf(0)");
  await student.click("#evaluate");
  await student.see("#result", /memory limit of 256 MB|time limit/);
  await student.click("#evaluation");
  await student.see("#panel", /cut/i);
});

visit("a huge or a deep program gets a message, and its text is kept", async (student) => {
  const nested = (depth: number): string => `${"(1 + ".repeat(depth)}1${")".repeat(depth)}`;
  for (const [text, message] of [
    ["1 +\n".repeat(300_000), /limit of 1,000,000 characters/],
    [nested(50_000), /nest/],
    [`${"-".repeat(50_000)}1`, /nest/],
  ] as const) {
    await student.paste(text);
    await student.press("Enter");
    await student.see("#problems", message);
    await student.click("#evaluate");
    await student.see("#result", message);
    await student.paste(nested(200));
    await student.see("#problems", "No problems.");
    await student.click("#evaluate");
    await student.see(".value", "201 : Int");
    const kept = await student.page.evaluate(() => Object.values(localStorage).map(String));
    assert.ok(kept.some((draft) => draft.includes(JSON.stringify(text).slice(0, -1))));
  }
  await student.typeOver("{\n1\n}");
  await student.seeProgram("{\n  1\n}");
});
