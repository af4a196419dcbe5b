"""Plants each fault in turn, and checks that `treadle compare` finds and shrinks it.

Usage: faults.py TREADLE [COUNT [SEED]]    COUNT programs are tried with no fault planted
"""

import ast
import json
import statistics
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

FOLDER = Path(__file__).parent
IN_ARITHMETIC = [
    "division rounds down",
    "modulo by zero gives zero",
    "modulo takes the divisor's sign",
    "less is less or equal",
]
IN_SIZE = ["sums have 64 bits", "products have 32 bits"]
IN_MEMORY = [
    "the callee's effects are lost",
    "a sequence forgets",
    "operands start alike",
    "the right operand is forgotten",
]
# Those in shared files that a language can show, and those whose name is made at run time.
OTHER_FAULTS = {
    "fabric": [*IN_ARITHMETIC, *IN_SIZE, "equality compares 32 bits"],
    "fiber": [*IN_ARITHMETIC, *IN_SIZE, "equality compares 32 bits"],
    "stfae": IN_SIZE,
    "pcf": ["substitution goes under fn", "substitution goes under fix"],
    "langf": IN_ARITHMETIC,
    "rfae": [*IN_ARITHMETIC, *IN_SIZE, "equality compares 32 bits"],
    "trfae": ["scope is dynamic", "both branches run"],
    "kfae": [],
    "x-fiber": [],
    "mini-scala": [],
    "bfae": IN_MEMORY,
    "mfae": IN_MEMORY,
    "lfae": [],
    "tifae": [],
}
# Where each function takes a fault's name.
MARKS = {"faulty": 0, "require": 1, "distinct": 1, "threaded": 0}


def faults_of(language):
    found = []
    for path in sorted(FOLDER.glob(f"{language}*.py")):
        for call in ast.walk(ast.parse(path.read_text())):
            place = (
                MARKS.get(getattr(call.func, "id", None)) if isinstance(call, ast.Call) else None
            )
            if place is not None and len(call.args) > place:
                name = call.args[place]
                name = name.values[-1] if isinstance(name, ast.BoolOp) else name
                found += [name.value] if isinstance(name, ast.Constant) else []
    return sorted({*found, *OTHER_FAULTS[language]})


def main(treadle, count="2000", seed="0"):
    def compare(language, flags, fault):
        command = [sys.executable, str(FOLDER / f"{language}.py"), *fault]
        call = [treadle, "compare", "--language", language, "--seed", seed, "--format", "json"]
        run = subprocess.run(
            [*call, *flags, "--timeout", "60", "--", *command], capture_output=True, check=False
        )
        report = json.loads(run.stdout)
        assert run.returncode == (1 if report["disagreement"] else 0)
        return report

    planted = [(language, fault) for language in OTHER_FAULTS for fault in faults_of(language)]
    with ThreadPoolExecutor(2) as pool:
        clean = list(
            pool.map(lambda language: compare(language, ["--count", count], []), OTHER_FAULTS)
        )
        assert all(report["disagreement"] is None for report in clean), clean
        reports = list(pool.map(lambda one: compare(one[0], [], [one[1]]), planted))

    lengths = []
    for (language, fault), report in zip(planted, reports, strict=True):
        found = report["disagreement"]
        shown = f"{found['source']}    [{', '.join(found['rules'])}]" if found else "NOT FOUND"
        print(f"{language:7}{report['tried']:5}  {fault}:  {shown}")
        lengths += [len(found["source"])] if found else []
    median = statistics.median(lengths)
    print(f"{len(lengths)} of {len(planted)} found, with a median of {median} characters")
    assert len(planted) >= 30 and len(lengths) >= 0.95 * len(planted) and median < 50


if __name__ == "__main__":
    main(*sys.argv[1:])
