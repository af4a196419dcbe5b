"""LangF. A data value is a tuple of its constructor and its fields."""

import json

from common import ensure, faulty, operate, serve, wrap
from langf_syntax import parse
from langf_types import check, declare, initial

TRUE, FALSE, UNIT = ("True",), ("False",), ("Unit",)
BUILT_IN = {
    "argc": lambda _: 1,
    "arg": lambda position: ensure(position == 0) or "program",
    "fail": lambda _: lambda _: ensure(False),
    "print": lambda text: print(text, end="") or UNIT,
    "size": len,
    "sub": lambda text: lambda position: ensure(0 <= position < len(text)) or ord(text[position]),
}


def closure(params, body, env):
    if (
        not params
        or params[0][1] is None
        and len(params) == 1
        and faulty("a type function runs at once")
    ):
        value = run(body, env)
        return (lambda _: value) if params else value
    return lambda arg: closure(params[1:], body, env | {params[0][0]: arg})


def define(declarations, env):
    for declaration in declarations:
        match declaration:
            case ("val", name, _, value) if not (
                name == "_" and faulty("a wildcard's value does not run")
            ):
                env = env | {name: run(value, env)}
            case ("fun", group):
                env = env if faulty("fun changes the outer scope") else dict(env)
                for name, params, _, body in group:
                    env[name] = closure(params, body, env)
    return env


def run(e, env):
    match e:
        case ("value", value):
            return value
        case ("name", name):
            return env[name]
        case ("op", "andalso" | "orelse" as op, a, b):
            a = run(a, env)
            if faulty("andalso runs both sides") and op == "andalso":
                run(b, env)
            return run(b, env) if (a == TRUE) == (op == "andalso") else a
        case ("op", "^", a, b):
            return run(a, env) + run(b, env)
        case ("op", op, a, b):
            result = operate(op, run(a, env), run(b, env))
            if type(result) is bool:
                return TRUE if result else FALSE
            return wrap(result, 32 if faulty("integers have 32 bits") else 31)
        case ("if", condition, a, b):
            return run(a if run(condition, env) == TRUE else b, env)
        case ("constraint", inner, _):
            return run(inner, env)
        case ("fn", params, body):
            return closure(params, body, env)
        case ("call", callee, arg):
            return run(callee, env)(run(arg, env))
        case ("instance", callee, _):
            return run(callee, env)(None)
        case ("construct", name, _, args):
            return (name, *(run(arg, env) for arg in args))
        case ("sequence", parts):
            return [run(part, env) for part in parts].pop()
        case ("let", declarations, body):
            return run(body, define(declarations, env))
        case ("case", matched, rules):
            value = run(matched, env)
            for pattern, body in rules:
                if type(pattern) is str:
                    return run(body, env | {pattern: value})
                if pattern[0] == value[0]:
                    return run(body, env | dict(zip(pattern[2], value[1:], strict=True)))


def show(value):
    match value:
        case str():
            return json.dumps(value)
        case (name, *fields):
            return name + (f" {{{', '.join(map(show, fields))}}}" if fields else "")
    return "<function>" if callable(value) else str(value).replace("-", "~")


def show_type(ty):
    if ty[0] == "->":
        return f"({show_type(ty[1])} -> {show_type(ty[2])})"
    return ty[1].name + (f" [{', '.join(map(show_type, ty[2]))}]" if ty[2] else "")


def answer(text):
    declarations, body = parse(text)
    ty = check(body, declare(declarations, initial()))
    return f"{show(run(body, define(declarations, dict(BUILT_IN))))} : {show_type(ty)}"


serve(answer)
