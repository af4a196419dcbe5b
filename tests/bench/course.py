"""Times an edit in a course's Scala file of 100 tests, and in one of 1,000."""

import statistics
import tempfile
import time
from pathlib import Path

from client import Client
from common import build_treadle, table

EDITS = 300
SIZES = [100, 1000]


def spec(count: int) -> str:
    tests = []
    for n in range(count // 2):
        tests.append(f'  test(check("(x: Int) => x + {n}"), "(Int => Int)")')
        program = f"val xs = List2[Int]({n}, 1);\n    listLength[Int](xs) + {n}"
        tests.append(f'  test(lib("""\n    {program}\n  """), "Type: Int, Value: {n + 2}")')
    return "// treadle: fabric\nclass Spec {\n" + "\n".join(tests) + "\n}\n"


def median_edit(client: Client, offset: int, typed: str, errors: int) -> float:
    """Types the text and takes it back, each until the diagnostics show it."""
    times = []
    for _ in range(EDITS // 2):
        for old, new, expected in [("", typed, errors), (typed, "", 0)]:
            started = client.edit(offset, old, new)
            assert client.errors() == expected
            times.append(time.perf_counter() - started)
    return 1000 * statistics.median(times)


def measure(treadle: str, count: int) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "Spec.scala")
        path.write_text(spec(count))
        with Client([treadle, "lsp"], path, "scala") as client:
            # The values are checked in the background first.
            time.sleep(2)
            middle = client.text.index("listLength", len(client.text) // 2)
            between = client.text.index("  test(", middle)
            return {
                "start to first diagnostics": 1000 * client.startup,
                "edit in a program": median_edit(client, middle, "true + ", 1),
                "edit between tests": median_edit(client, between, "\n", 0),
                "resident memory (MB)": client.megabytes(),
            }


def main() -> None:
    treadle = build_treadle()
    small, large = (measure(treadle, count) for count in SIZES)
    rows = [
        [name, f"{small[name]:.2f}", f"{large[name]:.2f}", f"{large[name] / small[name]:.1f}"]
        for name in small
    ]
    table(["Measure", "100 tests", "1,000 tests", "Ratio"], rows)


if __name__ == "__main__":
    main()
