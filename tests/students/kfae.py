"""KFAE's machine, with the messages that its course prescribes."""

import rfae
from common import faulty, serve
from rfae import MessageError, with_messages

MOST_STEPS = 100_000


class Parser(rfae.Parser):
    def atom(self):
        if self.eat("vcc"):
            return ("vcc", self.take(), self.take(";") and self.expr())
        return super().atom()


def evaluate(env, e, k, s):
    match e:
        case ("constant", number):
            return k, (number, *s)
        case ("name", name) if name in env:
            return k, (env[name], *s)
        case ("op", op, a, b) if faulty("the right operand runs first"):
            return ((env, b), (env, a), op, *k), s
        case ("op", op, a, b):
            return ((env, a), (env, b), op, *k), s
        case ("fun", name, _, body):
            return k, (("closure", name, body, env), *s)
        case ("val", name, value, body):
            return evaluate(env, ("call", ("fun", name, None, body), value), k, s)
        case ("call", callee, argument):
            return ((env, callee), (env, argument), "@", *k), s
        case ("vcc", name, body):
            return ((env | {name: ("continuation", k, s)}, body), *k), s
    raise MessageError(f"free identifier: {e[1]}")


def reduce(k, s):
    match k, s:
        case ((env, e), *k), _:
            return evaluate(env, e, k, s)
        case ("@", *k), (value, ("closure", name, body, env), *s):
            return ((env | {name: value}, body), *k), s
        case ("@", *k), (value, ("continuation", own, stack), *s):
            own = (*own, *k) if faulty("a continuation returns to its caller") else own
            return own, (
                value,
                *(s if faulty("a continuation keeps its caller's stack") else stack),
            )
        case ("@", *_), _:
            raise MessageError("not a function")
        case (op, *k), (int(b), int(a), *s):
            return k, (a + b if op == "+" else a * b, *s)
    raise MessageError("invalid operation")


def answer(text):
    parser = Parser(text)
    k, s = [({}, parser.whole(parser.expr))], ()
    for _ in range(MOST_STEPS):
        if not k:
            break
        k, s = reduce(k, s)
    match s[0]:
        case ("closure", *_):
            return "<function>"
        case ("continuation", *_):
            return "<continuation>"
    return str(s[0])


serve(with_messages(answer))
