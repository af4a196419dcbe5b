#!/usr/bin/env python3
"""Times whole processes of Treadle, Lua, LuaJIT and OCaml on the same workloads.

Usage: evaluation.py [WORKLOAD...]    needs lua5.4, luajit, ocamlc, ocamlrun and ocamlopt on PATH
"""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from common import build_treadle, table

WORKLOADS = Path(__file__).parent / "workloads"
ROUNDS = 5
PEERS = ["Lua", "LuaJIT", "OCaml bytecode", "OCaml native"]
FACTORIAL = "def fact(n: Int): Int = if (n == 0) 1 else n * fact(n - 1); fact(50000)"
FACTORIAL_PYTHON = (
    "import sys\nsys.set_int_max_str_digits(0)\nf = 1\nfor n in range(1, 50001): f *= n\nprint(f)"
)
ONE_LINE = "listLength[Int](List3[Int](1, 2, 3))"
ALLOCATING_LOOP = """type Cell { case Cell(Int, Int) }
def loop(n: Int, cell: Cell): Int = cell match {
  case Cell(a, b) => if (n == 0) a + b else loop(n - 1, Cell(b, n))
};
loop(100000000, Cell(0, 0))"""


def race(commands: list[list[str]], rounds: int = ROUNDS) -> list[float]:
    """Median seconds of each command.

    They take turns, so noise falls on all alike, and must print the same answer.
    """
    seconds: list[list[float]] = [[] for _ in commands]
    answers = set()
    for _ in range(rounds):
        for command, times in zip(commands, seconds, strict=True):
            start = time.perf_counter()
            output = subprocess.run(command, capture_output=True, check=True).stdout
            times.append(time.perf_counter() - start)
            answers.add(output.split()[0])
    if len(answers) != 1:
        sys.exit(f"the answers differ: {commands} gave {answers}")
    return [statistics.median(times) for times in seconds]


def peak_megabytes(command: list[str]) -> float:
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{command} failed")
    return usage.ru_maxrss / 1024


def main(names: list[str], scratch: Path) -> None:
    run = [build_treadle(), "run", "--timeout", "600"]
    rows, ratios = [], []
    for name in names or sorted(path.stem for path in WORKLOADS.glob("*.fabric")):
        source = shutil.copy(WORKLOADS / f"{name}.ml", scratch)
        bytecode, native = str(scratch / name), str(scratch / f"{name}-native")
        subprocess.run(["ocamlc", source, "-o", bytecode], check=True)
        subprocess.run(["ocamlopt", source, "-o", native], check=True)
        stem = WORKLOADS / name
        lua = [[interpreter, f"{stem}.lua"] for interpreter in ("lua5.4", "luajit")]
        ours, *peers = race([[*run, f"{stem}.fabric"], *lua, ["ocamlrun", bytecode], [native]])
        ratios.append([ours / peer for peer in peers])
        rows.append([name, f"{1000 * ours:.0f}", *(f"{ratio:.2f}" for ratio in ratios[-1])])
    means = (statistics.geometric_mean(column) for column in zip(*ratios, strict=True))
    rows.append(["geometric mean", "", *(f"{mean:.2f}" for mean in means)])
    table(["Workload", "Treadle (ms)", *(f"Over {peer}" for peer in PEERS)], rows)
    if names:
        return

    def program(text: str) -> list[str]:
        (scratch / "program.fabric").write_text(text)
        return [*run, str(scratch / "program.fabric")]

    (one_line,) = race([program(ONE_LINE)], rounds=51)
    ours, python = race([program(FACTORIAL), [sys.executable, "-c", FACTORIAL_PYTHON]])
    table(
        ["Measure", "Result"],
        [
            ["one line that uses the library", f"{1000 * one_line:.1f} ms"],
            [
                "factorial of 50,000, printed",
                f"{1000 * ours:.0f} ms (CPython {1000 * python:.0f} ms)",
            ],
            [
                "100,000,000 tail calls that allocate, peak memory",
                f"{peak_megabytes(program(ALLOCATING_LOOP)):.0f} MB",
            ],
        ],
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(sys.argv[1:], Path(folder))
