"""Checks Treadle's derivations against the handouts' rules, and their results against its runs.
Treadle's checker of proof files must give the same verdicts, on those and on broken copies.

Usage: check.py TREADLE [COUNT [LANGUAGE...]]    COUNT programs are generated in each language
"""

import copy
import json
import random
import re
import subprocess
import sys
import threading
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import big_steps
import fabric_steps
import fabric_types
import langf_types
import machines
import pcf_steps
import pcf_types
import proof_files
import sibling_rules
import stfae_types
from checking import ANY, Proof, Stop
from handout_syntax import (
    BooleanSiblingRules,
    FabricRules,
    FiberRules,
    PcfRules,
    SiblingRules,
    StfaeRules,
)
from langf_syntax import LangF
from pcf_syntax import Pcf
from reading import TOKEN, Wrong, ensure, is_named, is_number, is_word
from scala_syntax import BooleanSibling, Fabric, Fiber, Sibling, Stfae

ROOT = Path(__file__).parents[2]
# For the concrete syntax, and for the handout's notation.
READERS = {
    "fabric": (Fabric, FabricRules),
    "fiber": (Fiber, FiberRules),
    "stfae": (Stfae, StfaeRules),
    "pcf": (Pcf, PcfRules),
    "langf": (LangF, LangF),
    **dict.fromkeys(("ae", "vae", "fvae", "fae", "tfae"), (Sibling, SiblingRules)),
    **dict.fromkeys(("face", "rfae", "trfae"), (BooleanSibling, BooleanSiblingRules)),
    **dict.fromkeys(("fae-cps", "kfae"), (machines.Kfae, machines.KfaeRules)),
    "x-fiber": (machines.XFiber, machines.XFiberRules),
}
# How many rules the checker has for each language. Every one must be met.
RULE_COUNTS = {
    "fabric": 49,
    "fiber": 24,
    "stfae": 29,
    "pcf": 77,
    "langf": 39,
} | machines.RULE_COUNTS
PCF_STEPS = 8
# Those five take most of the time, so only one program in this many is derived in both notations.
HANDOUT_STRIDE = 4
# This checker has no reading of their handouts.
UNREAD = {"atfae", "ptfae", "mini-scala", "f1vae", "bfae", "mfae", "lfae", "tifae"}
# Errors that the handouts state in words.
RESTRICTIONS = {"duplicate-name", "non-exhaustive", "redundant", "integer-range"}


def written_programs(language: str, extension: str) -> Iterator[str]:
    for folder in ("examples", "tests/programs"):
        yield from (path.read_text() for path in (ROOT / folder).glob(f"*.{extension}"))
    for path in (ROOT / "tests/fixtures").glob(f"{language}*.txt"):
        if path.stem != language and path.stem in READERS:
            continue
        for case in path.read_text().split("=== ")[1:]:
            code = re.split(r"^(?:=> |\? )", case.partition("\n")[2], flags=re.M)[0]
            yield re.sub(r"^ *\^.*\n", "", code, flags=re.M)


class Trial:
    """One program, and what Treadle says of it."""

    def __init__(self, treadle: str, entry: dict[str, Any], source: str, notation: str) -> None:
        """`entry` is the language's, in the answer of `treadle languages`."""
        self.treadle, self.language, self.source = treadle, entry["id"], source
        self.is_typed, self.notation = entry["typed"], notation
        self.concrete, handout = READERS[self.language]
        self.reader = handout if notation == "handout" else self.concrete
        self.report = self.ask("run", "--timeout", "2")
        self.counts = Counter()
        self.rules = set()

    def ask(self, *words):
        command = [self.treadle, *words, "-", "--language", self.language, "--format", "json"]
        done = subprocess.run(command, input=self.source, capture_output=True, text=True)
        assert done.returncode in (0, 1, 2), done.stderr
        return json.loads(done.stdout) if done.stdout else None

    def derive(self, *words: str) -> dict[str, Any] | None:
        return self.ask("show", *words, "--notation", self.notation)

    def read(self, text, method):
        reader = self.concrete(text, {})
        return reader.whole(getattr(reader, method)())

    def term(self, view):
        is_bare = self.language not in ("pcf", "langf")
        return self.read(self.ask("show", view)["text"], "expr" if is_bare else "program")

    def accept(self, tree, rules, *inputs):
        proof = Proof(self.reader, tree)
        result = proof.check(rules, *inputs)
        self.rules |= proof.rules
        self.counts["trees"] += 1
        self.counts["nodes"] += len(nodes(tree))
        if isinstance(result, Stop):
            self.counts["failing" if result.failed else "cut"] += 1
        # Where a name is declared twice, a change to the hidden one of the two breaks nothing.
        elif len(nodes(tree)) < 300 and not has_library(tree) and not self.repeats_a_name():
            self.hold_to_treadle(tree, self.reject_broken(tree, rules, inputs), rules, inputs)
        else:
            self.hold_to_treadle(tree, [], rules, inputs)
        return result

    def hold_to_treadle(self, tree, broken_trees, rules, inputs):
        # A proof file has no restrictions in words, as the tree of a program that breaks one has.
        if self.language == "langf" or tree["note"]:
            return
        trees = [tree, *broken_trees]
        whole, *verdicts = proof_files.accepted(self.treadle, self.language, trees)
        ensure(whole, "Treadle rejects it as a proof file")
        for broken, is_accepted in zip(broken_trees, verdicts, strict=True):
            if proof_files.only_leaves_out(tree, broken):
                ensure(is_accepted, "Treadle rejects " + proof_files.text_of(broken))
            elif is_accepted and not proof_files.defines(broken, "other"):
                # It may have become a right derivation of another judgement.
                try:
                    Proof(self.reader, broken).check(rules, *[ANY] * len(inputs))
                except Wrong as wrong:
                    raise Wrong("Treadle accepts " + proof_files.text_of(broken), wrong) from None
        self.counts["as proof files"] += len(trees)

    def repeats_a_name(self):
        return any(one["code"] == "duplicate-name" for one in self.report["diagnostics"])

    def reject_broken(self, tree, rules, inputs):
        chance = random.Random(self.source)
        rejected = []
        for harm in HARMS:
            broken = copy.deepcopy(tree)
            if not harm(broken, chance):
                continue
            try:
                Proof(self.reader, broken).check(rules, *inputs)
            except Wrong:
                self.counts["broken on purpose"] += 1
                rejected.append(broken)
            else:
                raise Wrong(
                    f"accepted after {harm.__name__}", json.dumps(broken, ensure_ascii=False)
                )
        return rejected

    def check_typing(self):
        tree = self.derive("derivation")
        codes = {one["code"] for one in self.report["diagnostics"] if one["severity"] == "error"}
        is_ill_typed = self.report["outcome"] == "static-error"
        if tree is None or "???" in self.source:
            return
        term = self.term("desugared")
        # Of a script, only the last command is derived.
        if not re.match(r"\s*(eval|step)\b", self.source):
            ensure(tree["failed"] == is_ill_typed, "the checker disagrees")
        if tree["conclusion"] == "the program is well-typed":
            ensure("type-escapes" in codes and has_library(tree), "its result may be of any type")
            tree |= tree["premises"][0]
        elif tree["failed"] and not tree["conclusion"].endswith("?"):
            ensure(codes & RESTRICTIONS, f"no premise fails for {codes}")
            without_failures(tree)
        match self.language:
            case "langf" if term[0] == "program":
                self.accept(tree, langf_types.program, term)
                return
            case "langf":
                ty = self.accept(
                    tree, langf_types.typing, self.read(langf_types.INITIAL, "env"), term
                )
            case language:
                own = {"fabric": fabric_types, "stfae": stfae_types, "pcf": pcf_types}
                rules = own.get(language, sibling_rules)
                ty = self.accept(tree, rules.typing, ANY if has_library(tree) else {}, term)
        if self.report["type"] and not isinstance(ty, Stop):
            reported = self.read(self.report["type"], "tau" if self.language == "langf" else "type")
            ensure(ty == reported, "the checker gives another type")

    def check_big_step(self):
        tree = self.derive("evaluation")
        if self.language == "fabric":
            start = [ANY, ANY] if has_library(tree) else [{}, {}]
            result = self.accept(tree, fabric_steps.evaluation, *start, self.term("erased"))
        elif self.language == "ae":
            result = self.accept(tree, sibling_rules.arithmetic, self.term("desugared"))
        elif self.language in sibling_rules.NAMES:
            result = self.accept(tree, sibling_rules.evaluation, {}, self.term("desugared"))
        else:
            result = self.accept(
                tree, getattr(big_steps, self.language), {}, self.term("desugared")
            )
        if not isinstance(result, Stop):
            value = big_steps.printed(result[0] if self.language == "fabric" else result)
            ensure(value == self.report["value"], f"the machine does not give {value}")
        elif result.failed:
            ensure(self.report["outcome"] == "runtime-error", "the machine does not fail")

    def check_steps(self):
        term = self.term("desugared")
        if pcf_steps.is_value(term):
            self.accept(self.derive("evaluation"), pcf_steps.value, term)
        for number in range(1, PCF_STEPS + 1):
            if pcf_steps.is_value(term):
                # A function is not printed, and a script may end before its value.
                if "<function>" not in self.report["value"] and "step" not in self.source:
                    ensure(term == self.read(self.report["value"], "expr"), "the machine disagrees")
                return
            term = self.accept(self.derive("evaluation", f"--step={number}"), pcf_steps.step, term)
            if isinstance(term, Stop):
                is_error = self.report["outcome"] == "runtime-error"
                ensure(not term.failed or is_error or "step" in self.source, "the machine goes on")
                return

    def check_run(self) -> None:
        tree = self.derive("evaluation")
        if tree["truncated"]:
            self.counts["cut"] += 1
            return
        run = machines.Run(self.reader, self.language, tree)
        value = run.check()
        ensure((value and big_steps.printed(value)) == self.report["value"], "the VM disagrees")
        self.rules |= run.rules
        self.counts["trees"] += 1
        self.counts["nodes"] += len(nodes(tree))
        if not value or len(nodes(tree)) >= 300:
            return
        chance, broken_trees = random.Random(self.source), []
        for harm in HARMS:
            broken = copy.deepcopy(tree)
            # The first line of a run has no rule to misname.
            if harm(broken, chance) and broken["rule"] == tree["rule"]:
                broken_trees.append(broken)
        whole, *verdicts = proof_files.accepted(self.treadle, self.language, [tree, *broken_trees])
        ensure(whole, "Treadle rejects it as a proof file")
        for broken, is_accepted in zip(broken_trees, verdicts, strict=True):
            try:
                machines.Run(self.reader, self.language, broken).check()
            except Wrong:
                self.counts["broken on purpose"] += 1
                is_unnamed = any(not step["rule"].strip() for step in broken["premises"])
                ensure(
                    is_unnamed or not is_accepted, "Treadle accepts " + proof_files.text_of(broken)
                )
            else:
                # A change in code that never runs leaves a right run of another program.
                ensure(is_accepted, "Treadle rejects " + proof_files.text_of(broken))

    def check(self):
        if self.report["outcome"] == "syntax-error":
            return
        if self.is_typed:
            self.check_typing()
        if self.report["outcome"] != "static-error" and self.language in machines.RULE_COUNTS:
            self.check_run()
        elif self.report["outcome"] != "static-error" and self.language != "langf":
            self.check_steps() if self.language == "pcf" else self.check_big_step()


def nodes(tree):
    return [tree, *(node for premise in tree["premises"] for node in nodes(premise))]


def has_library(tree):
    return any(entry["name"] in ("Γ₀", "σ₀") for entry in tree["definitions"])


def without_failures(tree):
    for node in nodes(tree):
        node["premises"] = [one for one in node["premises"] if one["rule"] or not one["failed"]]
    for node in nodes(tree):
        node["failed"] = False


def some_premises(tree, chance, least):
    lists = [node["premises"] for node in nodes(tree) if len(node["premises"]) >= least]
    return chance.choice(lists) if lists else []


def drop_premise(tree, chance):
    premises = some_premises(tree, chance, 1)
    return premises and premises.pop(chance.randrange(len(premises)))


def repeat_premise(tree, chance):
    premises = some_premises(tree, chance, 1)
    premises.extend(premises[-1:])
    return premises


def swap_premises(tree, chance):
    premises = some_premises(tree, chance, 2)
    premises[:2] = premises[1::-1]
    # Two names may stand for equal environments, so conclusions that differ only in subscripts
    # can change places.
    return len({re.sub("[₀-₉]", "", premise["conclusion"]) for premise in premises[:2]}) == 2


def misname_rule(tree, chance):
    node = chance.choice(nodes(tree))
    others = sorted({other["rule"] for other in nodes(tree)} - {node["rule"], "S-Refl", "S-Top"})
    node["rule"] = chance.choice(others or ["Other"])
    return node["rule"] != "S-Bot"


def change_word(holder, field, chance, last=0):
    # A bound type variable can be renamed with no harm.
    words = [
        word
        for word in TOKEN.finditer(holder[field])
        if is_number(word[0]) or is_named(word[0]) or (is_word(word[0]) and word[0][0] != "'")
    ][-last:]
    if words:
        word = chance.choice(words)
        other = word[0] + "7" if is_number(word[0]) else "other"
        holder[field] = holder[field][: word.start()] + other + holder[field][word.end() :]
    return words


def change_conclusion(tree, chance):
    return change_word(chance.choice(nodes(tree)), "conclusion", chance)


def change_definition(tree, chance):
    """Near its end, since an earlier entry of an environment may be hidden by a later one."""
    definitions = tree["definitions"]
    return definitions and change_word(chance.choice(definitions), "text", chance, last=2)


HARMS = [
    drop_premise,
    repeat_premise,
    swap_premises,
    misname_rule,
    change_conclusion,
    change_definition,
]


def examine(job):
    """The counts, the rules met, and what is wrong. The rules recurse, so it takes a deep stack."""
    results = []

    def work():
        trial = Trial(*job)
        try:
            trial.check()
            results.append((trial.counts, trial.rules, None))
        except Exception as error:  # noqa: BLE001 - reported with its program
            results.append((trial.counts, trial.rules, f"{job[2]}\n  {error!r:.1500}"))

    sys.setrecursionlimit(100_000)
    sys.set_int_max_str_digits(0)
    threading.stack_size(512 << 20)
    thread = threading.Thread(target=work)
    thread.start()
    thread.join()
    return results[0]


def lacks_rules(language: str, notation: str, met: set[str]) -> bool:
    """Whether the rules that were met are not those that are due."""
    if language in sibling_rules.NAMES:
        return met != sibling_rules.NAMES[language]
    return notation == "concrete" and len(met) != RULE_COUNTS[language]


def count_faults(treadle: str, entry: dict[str, Any], sources: list[str], notation: str) -> int:
    totals: Counter[str] = Counter()
    met: set[str] = set()
    faults = 0
    with ProcessPoolExecutor() as pool:
        jobs = [(treadle, entry, source, notation) for source in sources]
        for counts, rules, fault in pool.map(examine, jobs, chunksize=8):
            totals += counts
            met |= rules
            if fault:
                faults += 1
                print(fault)
    print(f"{entry['id']}, {notation}: {len(sources)} programs, {len(met)} rules, {dict(totals)}")
    if lacks_rules(entry["id"], notation, met) or not totals["broken on purpose"]:
        faults += 1
        print(f"  other rules were due than these: {sorted(met)}")
    return faults


def output_of(*command: str) -> str:
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def main(treadle: str, count: str = "150", *languages: str) -> int:
    listed = json.loads(output_of(treadle, "languages", "--format", "json"))
    entries = {entry["id"]: entry for entry in listed}
    faults = 0
    for language in languages or [it for it in entries if it not in UNREAD]:
        lines = output_of(treadle, "generate", "--language", language, "--count", count)
        sources = [
            *written_programs(language, entries[language]["extension"]),
            *(json.loads(x)["source"] for x in lines.splitlines()),
        ]
        faults += count_faults(treadle, entries[language], sources, "concrete")
        stride = 1 if language in sibling_rules.NAMES else HANDOUT_STRIDE
        faults += count_faults(treadle, entries[language], sources[::stride], "handout")
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
