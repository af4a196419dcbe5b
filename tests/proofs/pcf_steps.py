"""PCF's dynamics (appendix C and section 3.2)."""

from checking import judgement
from reading import ensure

SIDES = {"inl": 1, "inr": 2}


def variables(p):
    return {p[1]} if p[0] == "var" else {x for part in p[1:] for x in variables(part)}


def substitute(theta, e):
    """What is put in is closed, so nothing can be captured."""

    def under(bound, body):
        return substitute({x: value for x, value in theta.items() if x not in bound}, body)

    match e:
        case ("var", x):
            return theta.get(x, e)
        case ("fn" | "fix", x, ty, body):
            return (e[0], x, ty, under({x}, body))
        case ("let", x, value, body):
            return ("let", x, substitute(theta, value), under({x}, body))
        case ("ifz" | "case" | "match", matched, rules):
            rules = tuple((p, under(variables(p), body)) for p, body in rules)
            return (e[0], substitute(theta, matched), rules)
        case ("inl" | "inr" | "abort" | "pr", index, inner):
            return (e[0], index, substitute(theta, inner))
    return (e[0], *(substitute(theta, part) for part in e[1:]))


def is_value(e):
    if e[0] in ("s", "inl", "inr"):
        return is_value(e[-1])
    return is_value(e[1]) and is_value(e[2]) if e[0] == "pair" else e[0] in ("z", "<>", "fn")


@judgement("$expr val")
def value(n, e):
    names = {"z": "nat_v1", "s": "nat_v2", "fn": "→_v", "<>": "unit_v", "pair": "×_v"}
    ensure(e[0] in names or e[0] in SIDES, "it is no value")
    n.rule(names.get(e[0]) or f"+_v{SIDES[e[0]]}")
    for part in {"s": e[1:], "pair": e[1:], "inl": e[2:], "inr": e[2:]}.get(e[0], ()):
        n.premise(value, part)


@judgement("$expr err!")
def error(n, e):
    n.rule("match_e")
    n.premise(value, e[1])


@judgement("$expr ↦", "$expr")
def step(n, e):
    def inside(rule, position):
        return n.rule(rule, (*e[:position], n.premise(step, e[position]), *e[position + 1 :]))

    def given(rule, values, result):
        for one in values:
            n.premise(value, one)
        return n.rule(rule, result)

    match e:
        case ("s", _):
            return inside("s_s", 1)
        case ("ifz" | "case" | "match", matched, _) if not is_value(matched):
            return inside(f"{e[0]}_s", 1)
        case ("ifz", ("z",), ((_, zero), _)):
            return n.rule("ifz_e1", zero)
        case ("ifz", ("s", inner), (_, ((_, (_, x)), other))):
            return given("ifz_e2", [e[1]], substitute({x: inner}, other))
        case ("ap" | "pair", left, _) if not is_value(left):
            return inside("ap_s1" if e[0] == "ap" else "×_s1", 1)
        case ("ap" | "pair", left, right) if not is_value(right):
            n.premise(value, left)
            return inside("ap_s2" if e[0] == "ap" else "×_s2", 2)
        case ("ap", ("fn", x, _, body), arg):
            return given("ap_e", [arg], substitute({x: arg}, body))
        case ("let", _, bound, _) if not is_value(bound):
            return inside("let_s", 2)
        case ("let", x, bound, body):
            return given("let_e", [bound], substitute({x: bound}, body))
        case ("fix", x, _, body):
            return n.rule("fix_s", substitute({x: e}, body))
        case ("pr", side, pair) if not is_value(pair):
            return inside(f"pr{side}_s", 2)
        case ("pr", side, ("pair", left, right)):
            return given(f"pr{side}_e", [left, right], left if side == "l" else right)
        case ("abort", _, _):
            return inside("abort_s", 2)
        case ("inl" | "inr" as side, _, _):
            return inside(f"+_s{SIDES[side]}", 2)
        case ("case", (side, _, inner), rules):
            (_, (_, x)), body = rules[SIDES[side] - 1]
            return given(f"case_e{SIDES[side]}", [inner], substitute({x: inner}, body))
        case ("match", _, ()):
            n.premise(error, e)
        case ("match", matched, ((p, body), *rest)):
            n.premise(value, matched)
            if n.tree["rule"] == "match_e1":
                return n.rule("match_e1", substitute(n.premise(matches, p, matched), body))
            n.premise(mismatches, matched, p)
            return n.rule("match_e2", n.premise(step, ("match", matched, tuple(rest))))
    return n.no_rule()


@judgement("", "$theta", "⊩ $pattern ◁ $expr")
def matches(n, p, e):
    match p, e:
        case ("var", x), _:
            return n.rule("sub-var", {x: e})
        case ("_",), _:
            return n.rule("sub-wild", {})
        case ("<>",), ("<>",):
            return n.rule("sub⟨⟩", {})
        case ("z",), ("z",):
            return n.rule("sub-z", {})
        case ("s", inner), ("s", part):
            return n.rule("sub-s", n.premise(matches, inner, part))
        case ("pair", p1, p2), ("pair", e1, e2):
            left, right = n.premise(matches, p1, e1), n.premise(matches, p2, e2)
            n.side(
                "dom ( $theta ) ∩ dom ( $theta ) = ∅", left, right, holds=not left.keys() & right
            )
            return n.rule("sub×", left | right)
    ensure(p[0] == e[0] and p[0] in SIDES, "the value does not fit")
    return n.rule(f"sub+{SIDES[p[0]]}", n.premise(matches, p[1], e[2]))


@judgement("$expr ⊥ $pattern")
def mismatches(n, e, p):
    rule = n.tree["rule"]
    n.rule(rule)
    match rule, e, p:
        case "mfail×1", ("pair", part, _), ("pair", inner, _):
            n.premise(mismatches, part, inner)
        case "mfail×2", ("pair", _, part), ("pair", _, inner):
            n.premise(mismatches, part, inner)
        case "mfail-nat3", ("s", part), ("s", inner):
            n.premise(mismatches, part, inner)
        case "mfail+2", ("inl", _, part), ("inl", inner):
            n.premise(mismatches, part, inner)
        case "mfail+4", ("inr", _, part), ("inr", inner):
            n.premise(mismatches, part, inner)
        case _:
            axioms = {
                "mfail-nat1": ("s", "z"),
                "mfail-nat2": ("z", "s"),
                "mfail+1": ("inl", "inr"),
                "mfail+3": ("inr", "inl"),
            }
            ensure(axioms.get(rule) == (e[0], p[0]))
