"""STFAE's typing and subtyping rules (section 4)."""

from checking import ANY, judgement
from reading import ensure

NUMBER, TOP, BOT = ("Number", ()), ("Top", ()), ("Bot", ())


@judgement("$gamma ⊢ $expr :", "$type")
def typing(n, env, e):
    match e:
        case ("int", _):
            return n.rule("τ-Num", NUMBER)
        case ("op", "+" | "*" as op, *operands):
            for operand in operands:
                n.premise(subtype, n.premise(typing, env, operand), NUMBER)
            return n.rule("τ-Add" if op == "+" else "τ-Mul", NUMBER)
        case ("name", x, _):
            n.side("$name ∈ Domain ( $gamma )", x, env, holds=x in env)
            return n.rule("τ-Id", env[x])
        case ("local", "val", x, None, value, body):
            return n.rule(
                "τ-Val", n.premise(typing, env | {x: n.premise(typing, env, value)}, body)
            )
        case ("local", "val", x, declared, value, body):
            n.premise(subtype, n.premise(typing, env, value), declared)
            return n.rule("τ-Val_τ", n.premise(typing, env | {x: declared}, body))
        case ("fun", ((x, param),), body):
            n.side("$gamma ⊢ $type", env, param)
            return n.rule("τ-Fun", ("=>", (param, n.premise(typing, env | {x: param}, body))))
        case ("call", callee, (arg,)):
            function = n.premise(typing, env, callee)
            n.need(function[0] == "=>")
            n.premise(subtype, n.premise(typing, env, arg), function[1][0])
            return n.rule("τ-App", function[1][1])
        case ("record", fields):
            types = tuple((x, n.premise(typing, env, field)) for x, field in fields)
            return n.rule("τ-Record", ("{}", types))
        case ("dot", target, x, ()):
            record = n.premise(typing, env, target)
            n.need(record[0] == "{}" and x in dict(record[1]))
            names = [name for name, _ in record[1]]
            n.side("1 ≤ $number ≤ $number", names.index(x) + 1, len(names))
            return n.rule("τ-Access", dict(record[1])[x])
        case ("exit",):
            return n.rule("τ-Exit", BOT)
    return n.no_rule()


def is_subtype(sub, sup):
    match sub, sup:
        case ("=>", (a, b)), ("=>", (c, d)):
            return is_subtype(c, a) and is_subtype(b, d)
        case ("{}", has), ("{}", needs):
            return all(x in dict(has) and is_subtype(dict(has)[x], ty) for x, ty in needs)
    return sub in (sup, BOT) or sup == TOP


@judgement("$type <: $type")
def subtype(n, sub, sup):
    """Several rules may apply, so the tree's choice is followed."""
    ensure(not n.tree["failed"] or not is_subtype(sub, sup), "some rule does give it")
    n.rule(n.tree["rule"])
    match n.tree["rule"], sub, sup:
        case "S-Bot", _, _:
            ensure(sub == BOT)
        case "S-Top", _, _:
            ensure(sup == TOP)
        case "S-Refl", _, _:
            ensure(sub == sup)
        case "S-Trans", _, _:
            _, middle = n.inputs_ahead(subtype)
            n.premise(subtype, sub, ANY)
            n.premise(subtype, middle, sup)
        case "S-Arrow", ("=>", (a, b)), ("=>", (c, d)):
            n.premise(subtype, c, a)
            n.premise(subtype, b, d)
        case "S-Width", ("{}", has), ("{}", needs):
            ensure(has and has[:-1] == needs)
        case "S-Depth", ("{}", has), ("{}", needs):
            ensure([x for x, _ in has] == [x for x, _ in needs])
            for (_, own), (_, needed) in zip(has, needs, strict=True):
                n.premise(subtype, own, needed)
        case "S-Perm", ("{}", has), ("{}", needs):
            n.side("$type is a permutation of $type", sub, sup, holds=sorted(has) == sorted(needs))
        case _:
            n.no_rule()
