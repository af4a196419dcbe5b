"""Plants three faults at once, and checks that one run of `treadle compare --all` tells them apart.

Usage: triples.py TREADLE [TRIPLES [SEED]]    TRIPLES of each language are drawn by SEED
"""

import json
import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

from faults import FOLDER, OTHER_FAULTS, faults_of

MOST_ENTRIES = 6
# Most faults of these change one mechanism, such as the memory, so one often hides another.
OVERLAPPING = {"kfae", "x-fiber", "bfae", "mfae", "lfae", "tifae"}


def interpreter(language, faults):
    return [sys.executable, str(FOLDER / f"{language}.py"), *faults]


def answers(language, faults, programs):
    text = "".join(f"{program}\n" for program in programs)
    run = subprocess.run(
        interpreter(language, faults), input=text, capture_output=True, text=True, check=True
    )
    return run.stdout.splitlines()


def main(treadle, triples="12", seed="0"):
    def attempt(language, faults):
        call = [treadle, "compare", "--all", "--language", language, "--format", "json"]
        run = subprocess.run(
            [*call, "--timeout", "60", "--", *interpreter(language, faults)],
            capture_output=True,
            check=False,
        )
        programs = [entry["source"] for entry in json.loads(run.stdout)["disagreements"]]
        # A fault is reported if it alone changes the answer for one of the programs.
        right = answers(language, [], programs)
        missed = [fault for fault in faults if answers(language, [fault], programs) == right]
        if missed or len(programs) > MOST_ENTRIES:
            print(f"{language}: {faults} gave {len(programs)} entries, and missed {missed}")
        return not missed and len(programs) <= MOST_ENTRIES, len(programs)

    draw = random.Random(int(seed))
    planted = [
        (language, draw.sample(faults_of(language), 3))
        for language in OTHER_FAULTS
        if language not in OVERLAPPING
        for _ in range(int(triples))
    ]
    with ThreadPoolExecutor(2) as pool:
        passes, entries = zip(*pool.map(lambda one: attempt(*one), planted), strict=True)
    mean = sum(entries) / len(entries)
    print(f"{sum(passes)} of {len(passes)} triples told apart, in {mean:.1f} entries on average")
    assert sum(passes) >= 0.9 * len(passes)


if __name__ == "__main__":
    main(*sys.argv[1:])
