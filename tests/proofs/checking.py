"""Walks a tree beside the rules. Each language gives a function for each form of judgement.

Such a function takes the judgement's inputs, asks for each premise that the handout's rule has,
and returns what the rule concludes. None of this comes from Treadle.
"""

from collections import deque

from reading import Wrong, ensure

ANY = object()


class Stop(Exception):
    """The tree ends here, and rightly says so."""

    def __init__(self, failed):
        self.failed = failed


def judgement(head, output="", tail=""):
    """The templates of the text before the output, of the output, and after it."""

    def mark(rules):
        rules.form = (head, output, tail)
        return rules

    return mark


def agrees(expected, found):
    return len(expected) == len(found) and all(
        one is ANY or one == other for one, other in zip(expected, found, strict=True)
    )


class Proof:
    def __init__(self, reader, root):
        self.make_reader = reader
        self.root = root
        self.definitions = {entry["name"]: entry["text"] for entry in root["definitions"]}
        ensure(len(self.definitions) == len(root["definitions"]), "a name is defined twice")
        self.meanings = {}
        # What the rules need to remember, such as the names that are no longer fresh.
        self.used = set()
        self.rules = set()

    def reader(self, text):
        return self.make_reader(text, self.definitions, self.meanings)

    def read(self, rules, tree):
        """The inputs, and the outputs unless the text has a sign in their place."""
        head, output, tail = rules.form
        reader = self.reader(tree["conclusion"])
        inputs = reader.fill(head)
        outputs = None if reader.eat("?") or reader.eat("…") else reader.fill(output)
        return reader.whole(inputs + reader.fill(tail)), outputs

    def verify(self, rules, tree, expected):
        try:
            inputs, outputs = self.read(rules, tree)
            ensure(agrees(expected, inputs), "it is not the premise that the rule has")
            node = Node(self, tree)
            try:
                result = rules(node, *inputs)
            except Stop as stop:
                ensure(not node.left, "it goes on after it has ended")
                ensure(tree["failed"] == stop.failed and not outputs, "it claims too much")
                raise
            ensure(not node.left, "it has a premise too many")
            ensure(not tree["failed"] and outputs is not None, "it holds, and says otherwise")
            ensure(tree["rule"] == node.name, f"its rule is {node.name}")
            given = {0: None, 1: outputs[:1] and outputs[0]}.get(len(outputs), tuple(outputs))
            ensure(result == given, "its rule gives another result")
        except Wrong as wrong:
            raise Wrong(*wrong.args, *[tree["conclusion"]][len(wrong.args) - 1 :]) from None
        self.rules.add(node.name)
        return given

    def check(self, rules, *expected):
        """The root's output, or else the `Stop` that ended the tree."""
        try:
            return self.verify(rules, self.root, expected)
        except Stop as stop:
            ensure(stop.failed or self.root["truncated"], "it is cut, and does not say so")
            return stop


class Node:
    def __init__(self, proof, tree):
        self.proof = proof
        self.tree = tree
        self.left = deque(tree["premises"])
        self.name = None

    def rule(self, name, result=None):
        self.name = name
        return result

    def coming(self):
        ensure(self.left, "a premise is missing")
        if self.left[0]["conclusion"].startswith("… ("):
            self.left.popleft()
            raise Stop(failed=False)
        return self.left[0]

    def premise(self, rules, *inputs):
        self.coming()
        return self.proof.verify(rules, self.left.popleft(), inputs)

    def inputs_ahead(self, rules):
        """Where a rule leaves a choice, the tree's own."""
        return self.proof.read(rules, self.coming())[0]

    def leaf(self, holds):
        leaf = self.coming()
        self.left.popleft()
        ensure(not leaf["rule"] and not leaf["premises"], "a side condition was due")
        ensure(leaf["failed"] != holds, f"{leaf['conclusion']} is marked wrongly")
        if not holds:
            raise Stop(failed=True)
        return leaf

    def side(self, template, *expected, holds=True):
        reader = self.proof.reader(self.leaf(bool(holds))["conclusion"])
        found = reader.whole(reader.fill(template))
        ensure(agrees(expected, found), f"another {template} was due")
        return found

    def need(self, holds):
        """What a rule asks by the shape of its letters. A tree shows it only if it fails."""
        if not holds:
            self.leaf(False)

    def no_rule(self):
        raise Stop(failed=True)
