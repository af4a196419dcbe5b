"""LFAE. A delayed expression is a list of its code and its environment."""

from typing import Any

from common import faulty, operate, serve
from memory import Tree, look_up
from rfae import MessageError, parse, show, with_messages


def strict(value: Any) -> Any:
    if type(value) is not list:
        return value
    return evaluate(*value) if faulty("a value is forced only once") else strict(evaluate(*value))


def evaluate(e: Tree, env: dict) -> Any:
    match e:
        case ("constant", number):
            return number
        case ("name", name):
            return strict(look_up(env, name)) if faulty("a name is forced") else look_up(env, name)
        case ("fun", name, _, body):
            return (name, body, env)
        case ("val", name, value, body):
            return evaluate(("call", ("fun", name, None, body), value), env)
        case ("op", op, left, right):
            a, b = strict(evaluate(left, env)), evaluate(right, env)
            b = b if op == "*" and faulty("a factor is not forced") else strict(b)
            if type(a) is not int or type(b) is not int:
                raise MessageError("invalid operation")
            return operate(op, a, b)
        case ("call", callee, argument):
            closure = evaluate(callee, env)
            closure = closure if faulty("the callee is not forced") else strict(closure)
            if type(closure) is not tuple:
                raise MessageError("not a function")
            name, body, own = closure
            delayed = [argument, own if faulty("the argument is delayed in the closure") else env]
            if faulty("the argument is evaluated at once"):
                strict(delayed)
            return evaluate(body, own | {name: delayed})
    raise ValueError(e)


def answer(text: str) -> str:
    value = evaluate(parse(text), {})
    return "<expr>" if type(value) is list else show(value)


if __name__ == "__main__":
    serve(with_messages(answer))
