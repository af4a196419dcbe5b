"""The same generated program in each language: generic data types, matches and higher-order calls.

Every unit takes twenty lines and uses the one before it.
In a template, `#` is the unit's number and `$` the one before.
"""

import tempfile
import textwrap
from dataclasses import dataclass, replace
from pathlib import Path

UNIT_LINES = 20


@dataclass(frozen=True)
class Template:
    language: str
    extension: str
    head: str
    unit: str
    tail: str
    # What stands around the whole, and how far that indents it.
    opening: str = ""
    closing: str = ""
    indent: str = ""

    def program(self, lines: int) -> str:
        count = lines // UNIT_LINES
        units = (
            self.unit.replace("#", str(n)).replace("$", str(n - 1)) for n in range(1, count + 1)
        )
        text = self.head + "".join(units) + self.tail.replace("#", str(count))
        return self.opening + textwrap.indent(text, self.indent) + self.closing

    def write(self, lines: int, scratch: Path) -> Path:
        """Puts the program in a project of its own."""
        folder = Path(tempfile.mkdtemp(dir=scratch))
        (folder / "tsconfig.json").write_text(
            '{"compilerOptions": {"strict": true, "lib": ["es2020"], "types": []}}'
        )
        (folder / "ty.toml").write_text('[environment]\npython-version = "3.13"\n')
        path = folder / f"main.{self.extension}"
        path.write_text(self.program(lines))
        return path


FABRIC = Template(
    "fabric",
    "fabric",
    "def total0(seed: Int): Int = seed;\n",
    """\
type Tree#['T] {
  case Leaf#
  case Node#(Tree#['T], 'T, Tree#['T])
}
def map#['T, 'S](tree: Tree#['T], f: 'T => 'S): Tree#['S] =
  tree match {
    case Leaf# => Leaf#['S]
    case Node#(l, v, r) => Node#['S](map#['T, 'S](l, f), f(v), map#['T, 'S](r, f))
  };
def fold#['T, 'S](tree: Tree#['T], start: 'S, f: ('S, 'T) => 'S): 'S =
  tree match {
    case Leaf# => start
    case Node#(l, v, r) => fold#['T, 'S](r, f(fold#['T, 'S](l, start, f), v), f)
  };
def total#(seed: Int): Int =
  val offset = total$(seed);
  val tree = Node#[Int](Leaf#[Int], offset + 1, Leaf#[Int]);
  val doubled = map#[Int, Int](tree, (n: Int) => n * 2);
  fold#[Int, Int](doubled, 0, (sum: Int, n: Int) => sum + n);

""",
    "total#(1)\n",
)

PYTHON = Template(
    "python",
    "py",
    """\
from __future__ import annotations
from dataclasses import dataclass
from typing import Callable
def total0(seed: int) -> int: return seed
""",
    """\
class Leaf#: pass
@dataclass
class Node#[T]:
    l: Tree#[T]; v: T; r: Tree#[T]
type Tree#[T] = Leaf# | Node#[T]
def map#[T, S](tree: Tree#[T], f: Callable[[T], S]) -> Tree#[S]:
    match tree:
        case Leaf#(): return Leaf#()
        case Node#(l, v, r): return Node#(map#(l, f), f(v), map#(r, f))
def fold#[T, S](tree: Tree#[T], start: S, f: Callable[[S, T], S]) -> S:
    match tree:
        case Leaf#(): return start
        case Node#(l, v, r): return fold#(r, f(fold#(l, start, f), v), f)
def total#(seed: int) -> int:
    offset = total$(seed)
    tree = Node#[int](Leaf#(), offset + 1, Leaf#())
    doubled: Tree#[int] = map#(tree, lambda n: n * 2)
    return fold#(doubled, 0, lambda sum, n: sum + n)


""",
    "print(total#(1))\n",
)

TYPESCRIPT = Template(
    "typescript",
    "ts",
    "function total0(seed: number): number { return seed; }\n",
    """\
type Tree#<T> =
  | { tag: "leaf" }
  | { tag: "node"; l: Tree#<T>; v: T; r: Tree#<T> };
function map#<T, S>(tree: Tree#<T>, f: (v: T) => S): Tree#<S> {
  switch (tree.tag) {
    case "leaf": return { tag: "leaf" };
    case "node": return { tag: "node", l: map#<T, S>(tree.l, f), v: f(tree.v), r: map#<T, S>(tree.r, f) };
  }
}
function fold#<T, S>(tree: Tree#<T>, start: S, f: (s: S, v: T) => S): S {
  switch (tree.tag) {
    case "leaf": return start;
    case "node": return fold#<T, S>(tree.r, f(fold#<T, S>(tree.l, start, f), tree.v), f);
  }
}
function total#(seed: number): number {
  const offset = total$(seed);
  const tree: Tree#<number> = { tag: "node", l: { tag: "leaf" }, v: offset + 1, r: { tag: "leaf" } };
  const doubled = map#<number, number>(tree, (n: number) => n * 2);
  return fold#<number, number>(doubled, 0, (sum: number, n: number) => sum + n); }
""",
    "export const result = total#(1);\n",
)

FIBER = Template(
    "fiber",
    "fiber",
    "def total0(seed) = seed;\n",
    """\
def map#(xs, f) =
  if (xs.isEmpty) Nil
  else f(xs.head) :: map#(xs.tail, f);
def total#(seed) =
  map#(total$(seed) :: Nil, n => n * 2).head;
""".replace("\n", "\n" * 4),
    "total#(1)\n",
)

STFAE = Template(
    "stfae",
    "stfae",
    "val total0 = (seed: Number) => seed;\n",
    """\
val area# = (box: {w: Number, h: Number}) =>
  box.w * box.h;
val total# = (seed: Number) =>
  val box = {w = total$(seed), h = 2, d = {}};
  area#(box) + 1;
""".replace("\n", "\n" * 4),
    "total#(1)\n",
)

PCF = Template(
    "pcf",
    "pcf",
    "let val total0 = fn (seed : nat) seed\n",
    """\
val double# = fix go : nat -> nat is fn (n : nat)
  ifz n { z => z | s k => s s (go k) }
val total# = fn (seed : nat)
  match <total$ seed, inl[nat, unit] z> {
    <n, inl m> => double# m | <n, inr u> => n }
""".replace("\n", "\n" * 4),
    "in total# z end\n",
)

LANGF = Template(
    "langf",
    "lgf",
    "fun total0 (seed : Integer) : Integer = seed\n",
    """\
datatype Box# ['a] = Empty# | Full# {'a}
fun get# ['a] (box : Box# ['a]) (other : 'a) : 'a =
  case box of Empty# ['a] => other | Full# ['a] {v} => v end
fun total# (seed : Integer) : Integer =
  get# [Integer] (Full# [Integer] {total$ seed}) 0
""".replace("\n", "\n" * 4),
    "; total# 1\n",
)

FABRIC_BLOCK = replace(FABRIC, opening="{\n", closing="}\n")
FABRIC_DEEPER = replace(
    FABRIC, opening="{\n  def main(): Int = {\n", closing="  };\n  main()\n}\n", indent="    "
)
LANGF_LET = replace(LANGF, opening="let\n", tail="in total# 1 end\n")
LANGF_DEEPER = replace(
    LANGF_LET,
    opening="let\n  fun main (unused : Integer) : Integer = let\n",
    closing="in main 0 end\n",
    indent="    ",
)
PCF_DEEPER = replace(PCF, opening="let\n  val main =\n", closing="in main end\n", indent="    ")
PYTHON_BLOCK = replace(
    PYTHON,
    opening=PYTHON.head[: PYTHON.head.index("def")] + "def main() -> None:\n",
    head=PYTHON.head[PYTHON.head.index("def") :],
    indent="    ",
)
TYPESCRIPT_BLOCK = replace(
    TYPESCRIPT, opening="export function main() {\n", tail="return total#(1);\n", closing="}\n"
)
