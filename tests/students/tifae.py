"""TIFAE's checker. A type variable is its position in the solution, which holds None for `•`."""

from typing import Any

from common import faulty, require, serve
from rfae import as_conditional, evaluate, parse, show
from trfae import show_type

Type = Any
# Each name's quantified variables and its type.
Env = dict[str, tuple[list[int], Type]]
solution: list[Type] = []


def fresh() -> int:
    solution.append(None)
    return len(solution) - 1


def resolve(ty: Type, renaming: dict[int, Type] | None = None) -> Type:
    if type(ty) is tuple:
        return tuple(resolve(part, renaming) for part in ty)
    if type(ty) is int and solution[ty] is not None:
        return resolve(solution[ty], renaming)
    return (renaming or {}).get(ty, ty)


def free(ty: Type) -> set[int]:
    ty = resolve(ty)
    return free(ty[0]) | free(ty[1]) if type(ty) is tuple else {ty} - {"Number", "Boolean"}


def unify(left: Type, right: Type) -> None:
    left, right = resolve(left), resolve(right)
    if left == right and not (type(left) is int and faulty("a variable occurs in itself")):
        return
    if type(left) is type(right) is tuple:
        unify(left[0], right[0])
        if not faulty("arrows unify whatever their results"):
            unify(left[1], right[1])
        return
    if type(left) is not int or (type(right) is int and faulty("the left variable survives")):
        left, right = right, left
    require(type(left) is int)
    require(left not in free(right), "there is no occurs check")
    solution[left] = right


def generalised(ty: Type, env: Env) -> tuple[list[int], Type]:
    taken = {variable for own, other in env.values() for variable in free(other) - set(own)}
    if faulty("the environment's variables are generalised"):
        taken = set()
    return [] if faulty("a val is not generalised") else sorted(free(ty) - taken), ty


def infer(e: tuple, env: Env) -> Type:
    match e:
        case ("constant", value):
            return "Boolean" if type(value) is bool else "Number"
        case ("name", name):
            require(name in env)
            quantified, ty = env[name]
            return resolve(ty, {variable: fresh() for variable in quantified})
        case ("op", "&&" | "||" as op, left, right):
            return infer(as_conditional(op, left, right), env)
        case ("op", op, left, right):
            for operand in [infer(left, env), infer(right, env)]:
                unify(operand, "Number")
            return "Number" if op in ("+", "-", "*", "/", "%") else "Boolean"
        case ("if", *parts):
            condition, yes, no = (infer(part, env) for part in parts)
            if not faulty("a condition is not unified"):
                unify(condition, "Boolean")
            unify(yes, no)
            return yes
        case ("val", name, value, body):
            return infer(body, env | {name: generalised(infer(value, env), env)})
        case ("fun", name, _, body):
            parameter = fresh()
            return (parameter, infer(body, env | {name: ([], parameter)}))
        case ("def", function, name, _, _, body, scope):
            arrow = (fresh(), fresh())
            inner = env | {function: ([], arrow)}
            unify(infer(body, inner | {name: ([], arrow[0])}), arrow[1])
            if faulty("a def is generalised"):
                inner[function] = generalised(arrow, env)
            return infer(scope, inner)
        case ("call", callee, argument):
            function, given, result = infer(callee, env), infer(argument, env), fresh()
            unify((given, result), function)
            return result
    raise ValueError(e)


def answer(text: str) -> str:
    solution.clear()
    e = parse(text)
    ty = infer(e, {})
    names = {variable: f"T{n}" for n, variable in enumerate(sorted(free(ty)), 1)}
    shown = show_type(resolve(ty, names))
    scheme = f"[{', '.join(names.values())}] {{ {shown} }}" if names else shown
    return f"{show(evaluate(e, {}))}: {scheme}"


if __name__ == "__main__":
    serve(answer)
