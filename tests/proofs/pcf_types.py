"""PCF's statics (appendix B and section 3.1)."""

from checking import ANY, judgement

NAT, UNIT, VOID = ("nat",), ("unit",), ("void",)


def check(n, env, e, expected):
    n.need(n.premise(typing, env, e) == expected)


def sides(n, ty, sign):
    n.need(ty[0] == sign)
    return ty[1:]


@judgement("$context ⊢ $expr :", "$type")
def typing(n, env, e):
    match e:
        case ("var", x):
            n.side("$name : $type ∈ $context", x, env.get(x, ANY), env, holds=x in env)
            return n.rule("var", env[x])
        case ("z",):
            return n.rule("nat-I1", NAT)
        case ("s", inner):
            check(n, env, inner, NAT)
            return n.rule("nat-I2", NAT)
        case ("ifz", number, ((("z",), zero), (("s", ("var", x)), other))):
            check(n, env, number, NAT)
            ty = n.premise(typing, env, zero)
            check(n, env | {x: NAT}, other, ty)
            return n.rule("nat-E", ty)
        case ("let", x, value, body):
            return n.rule("let", n.premise(typing, env | {x: n.premise(typing, env, value)}, body))
        case ("fn", x, param, body):
            return n.rule("→-I", ("->", param, n.premise(typing, env | {x: param}, body)))
        case ("ap", function, arg):
            param, result = sides(n, n.premise(typing, env, function), "->")
            check(n, env, arg, param)
            return n.rule("→-E", result)
        case ("fix", x, ty, body):
            check(n, env | {x: ty}, body, ty)
            return n.rule("fix", ty)
        case ("<>",):
            return n.rule("unit-I", UNIT)
        case ("pair", left, right):
            return n.rule("×-I", ("*", n.premise(typing, env, left), n.premise(typing, env, right)))
        case ("pr", side, pair):
            left, right = sides(n, n.premise(typing, env, pair), "*")
            return n.rule("×-E1", left) if side == "l" else n.rule("×-E2", right)
        case ("abort", (ty,), inner):
            check(n, env, inner, VOID)
            return n.rule("void-E", ty)
        case ("inl" | "inr" as side, types, inner):
            check(n, env, inner, types[side == "inr"])
            return n.rule("+-I1" if side == "inl" else "+-I2", ("+", *types))
        case ("case", either, ((("inl", ("var", x)), first), (("inr", ("var", y)), second))):
            left, right = sides(n, n.premise(typing, env, either), "+")
            ty = n.premise(typing, env | {x: left}, first)
            check(n, env | {y: right}, second, ty)
            return n.rule("+-E", ty)
        case ("match", matched, rs):
            return n.rule("match", n.premise(rules, env, rs, n.premise(typing, env, matched)))
    return n.no_rule()


@judgement("$context ⊢ $rules : $type ⇝", "$type")
def rules(n, env, rs, matched):
    types = []
    for one in rs:
        types.append(n.premise(rule, env, (one,), matched))
        n.need(types[-1] == types[0])
    return n.rule("rules", types[0])


@judgement("$context ⊢ $rules : $type ⇝", "$type")
def rule(n, env, rs, matched):
    ((p, body),) = rs
    return n.rule("rule", n.premise(typing, env | n.premise(pattern, p, matched), body))


@judgement("", "$context", "⊩ $pattern : $type")
def pattern(n, p, ty):
    match p:
        case ("var", x):
            return n.rule("pat-var", {x: ty})
        case ("_",):
            return n.rule("pat-_", {})
        case ("<>",):
            n.need(ty == UNIT)
            return n.rule("pat-⟨⟩", {})
        case ("z",):
            n.need(ty == NAT)
            return n.rule("pat-z", {})
        case ("s", inner):
            n.need(ty == NAT)
            return n.rule("pat-s", n.premise(pattern, inner, NAT))
        case ("inl" | "inr" as side, inner):
            return n.rule(
                f"pat-{side}", n.premise(pattern, inner, sides(n, ty, "+")[side == "inr"])
            )
    parts = zip(p[1:], sides(n, ty, "*"), strict=True)
    left, right = (n.premise(pattern, part, own) for part, own in parts)
    n.side("dom ( $context ) ∩ dom ( $context ) = ∅", left, right, holds=not left.keys() & right)
    return n.rule("pat-×", left | right)
