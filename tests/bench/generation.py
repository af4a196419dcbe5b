"""Times `treadle generate`, which labels each program by checking, stepping and running it."""

import statistics
import subprocess
import time

from common import build_treadle, table

COUNT = 50_000
LANGUAGES = ["fabric", "fiber", "stfae", "pcf", "langf"]


def rate(treadle: str, language: str, seed: int) -> float:
    command = [treadle, "generate", "--language", language, "--count", str(COUNT)]
    started = time.perf_counter()
    run = subprocess.run([*command, "--seed", str(seed)], capture_output=True, check=True)
    elapsed = time.perf_counter() - started
    assert run.stdout.count(b"\n") == COUNT
    return COUNT / elapsed


def main() -> None:
    treadle = build_treadle()
    rates = [statistics.median(rate(treadle, one, seed) for seed in range(3)) for one in LANGUAGES]
    table(["", *LANGUAGES], [["programs a second", *(f"{one:,.0f}" for one in rates)]])


if __name__ == "__main__":
    main()
