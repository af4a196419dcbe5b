"""BFAE. A box is a list that holds its address."""

from common import faulty, serve
from memory import Memory, Result, Tree, callee_and_argument, look_up, parse, shared
from rfae import MessageError, show, with_messages


def address(e: Tree, env: dict, memory: Memory) -> Result:
    box, after = evaluate(e, env, memory)
    if type(box) is not list:
        raise MessageError("not a box")
    return box[0], after


def evaluate(e: Tree, env: dict, memory: Memory) -> Result:
    match e:
        case ("name", name):
            return look_up(env, name), memory
        case ("val", name, value, body):
            return evaluate(("call", ("fun", name, None, body), value), env, memory)
        case ("call", *_):
            (name, body, own), value, after = callee_and_argument(evaluate, e, env, memory)
            return evaluate(body, own | {name: value}, after)
        case ("box", content):
            value, after = evaluate(content, env, memory)
            fresh = len(memory if faulty("an address is chosen too early") else after)
            return [fresh], after | {fresh: value}
        case ("get", target):
            place, after = address(target, env, memory)
            return after[place], memory if faulty("get forgets its target's effects") else after
        case ("set", target, content):
            place, between = address(target, env, memory)
            value, after = evaluate(content, env, between)
            kept = between if faulty("set forgets its content's effects") else after
            result = after[place] if faulty("set gives the old content") else value
            return result, kept | {place: value}
    return shared(evaluate, e, env, memory)


def answer(text: str) -> str:
    value, _ = evaluate(parse(text), {}, {})
    return "<box>" if type(value) is list else show(value)


if __name__ == "__main__":
    serve(with_messages(answer))
