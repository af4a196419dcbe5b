"""MFAE, with calls by value. An environment holds addresses."""

from typing import Any

from common import faulty, serve
from memory import Memory, Result, Tree, callee_and_argument, look_up, parse, shared
from rfae import show, with_messages


def with_variable(name: str, value: Any, body: Tree, env: dict, memory: Memory) -> Result:
    is_reused = name in env and faulty("a shadowing name keeps the old address")
    place = env[name] if is_reused else len(memory)
    return evaluate(body, env | {name: place}, memory | {place: value})


def evaluate(e: Tree, env: dict, memory: Memory) -> Result:
    match e:
        case ("name", name):
            return memory[look_up(env, name)], memory
        case ("val", name, ("name", other), body) if faulty("a var is an alias"):
            return evaluate(body, env | {name: look_up(env, other)}, memory)
        case ("val", name, value, body):
            content, after = evaluate(value, env, memory)
            return with_variable(name, content, body, env, after)
        case ("call", _, argument):
            (name, body, own), value, after = callee_and_argument(evaluate, e, env, memory)
            if argument[0] == "name" and faulty("a variable is passed by reference"):
                return evaluate(body, own | {name: env[argument[1]]}, after)
            return with_variable(name, value, body, own, after)
        case ("assign", name, value):
            content, after = evaluate(value, env, memory)
            kept = memory if faulty("an assignment forgets its value's effects") else after
            return content, kept | {look_up(env, name): content}
    return shared(evaluate, e, env, memory)


if __name__ == "__main__":
    serve(with_messages(lambda text: show(evaluate(parse(text), {}, {})[0])))
