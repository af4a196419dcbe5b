import assert from "node:assert/strict";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { tryToMakeExecutable } from "../src/permission";
import { isCourseByComment, isInCourseProject } from "../src/project";
import { cut, layOut } from "../src/values";

void test("a cut value ends in an ellipsis, after a whole character", () => {
  assert.equal(cut("😀😀😀", 3), "😀😀😀");
  assert.equal(cut("😀😀😀", 2), "😀😀…");
  assert.equal(cut("a\nb", 9), "a…");
});

void test("a long value is broken at its commas, but not inside a string", () => {
  const text = `"${"a, (".repeat(15)}"`;
  assert.equal(layOut(`P {${text}, <function>, <z, <>>}`), `P {\n  ${text},\n  <function>,\n  <z, <>>\n}`);
  assert.equal(layOut("{a=1, b={}}"), "{a=1, b={}}");
});

void test("a list fills its lines, and nothing is lost at any depth", () => {
  const list = `${"Cons(10, ".repeat(3000)}Nil${")".repeat(3000)}`;
  assert.ok(layOut(list).split("\n").every((line) => line.length <= 60 && !line.startsWith(" ")));
  for (const text of [list, cut(list, 999), `${"Node(".repeat(9000)}Leaf${", 1)".repeat(9000)}`, "), ("]) {
    assert.equal(layOut(text).replace(/\s/g, ""), text.replace(/\s/g, ""));
  }
});

void test("the server is made executable, and a refusal is only logged", (context) => {
  const folder = fs.mkdtempSync(join(tmpdir(), "treadle-"));
  context.after(() => fs.rmSync(folder, { recursive: true }));
  const program = join(folder, "treadle");
  fs.writeFileSync(program, "", { mode: 0o644 });
  const logged: string[] = [];
  const refusal = context.mock.method(fs, "chmodSync", () => assert.fail("read-only"));
  tryToMakeExecutable(program, (message) => logged.push(message));
  assert.match(logged.join(), /read-only/);
  refusal.mock.restore();
  tryToMakeExecutable(program, assert.fail);
  assert.equal(fs.statSync(program).mode & 0o777, 0o755);
});

void test("a Scala file is of a course by the rules that the server has", (context) => {
  const cases = JSON.parse(fs.readFileSync("../../tests/projects.json", "utf8")) as { files: Record<string, string>; language: string | null }[];
  for (const { files, language } of cases) {
    const folder = fs.mkdtempSync(join(tmpdir(), "treadle-"));
    context.after(() => fs.rmSync(folder, { recursive: true }));
    for (const [name, text] of Object.entries(files)) {
      fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
      fs.writeFileSync(join(folder, name), text);
    }
    const [name, text] = Object.entries(files).find(([name]) => name.endsWith("Spec.scala")) ?? assert.fail();
    assert.equal(isCourseByComment(text) ?? isInCourseProject(join(folder, name)), language !== null, JSON.stringify(files));
  }
});
