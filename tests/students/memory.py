"""What BFAE and MFAE share: their grammar, and the rules that only pass the memory on."""

from collections.abc import Callable
from typing import Any

from common import TOKEN, faulty, operate
from rfae import MessageError, Parser

Tree = tuple[Any, ...]
Memory = dict[int, Any]
Result = tuple[Any, Memory]
Evaluator = Callable[[Tree, dict[str, Any], Memory], Result]


class SequenceParser(Parser):
    def sequence(self) -> Tree:
        first = self.expr()
        return ("seq", first, self.sequence()) if self.eat(";") else first

    def expr(self) -> Tree:
        if self.peek(1) not in ("=", "+=", "*="):
            return super().expr()
        name, sign, value = self.take(), self.take(), self.expr()
        return ("assign", name, value if sign == "=" else ("op", sign[0], ("name", name), value))

    def enclosed(self) -> Tree:
        return self.between(self.peek(), self.sequence, ")" if self.peek() == "(" else "}")

    def prefix(self) -> Tree:
        e = self.atom()
        while self.peek() in ("(", "."):
            if not self.eat("."):
                e = ("call", e, self.enclosed())
            else:
                e = ("get", e) if self.take() == "get" else ("set", e, self.enclosed())
        return e

    def atom(self) -> Tree:
        if self.eat("-"):
            return ("constant", -int(self.take()))
        if self.eat("Box"):
            return ("box", self.enclosed())
        if self.eat("val") or self.eat("var"):
            return ("val", self.take(), self.between("=", self.expr, ";"), self.sequence())
        return self.enclosed() if self.peek() in ("(", "{") else super().atom()


def parse(text: str) -> Tree:
    parser = SequenceParser(text, rf"[+*]=|{TOKEN}")
    return parser.whole(parser.sequence)


def look_up(env: dict[str, Any], name: str) -> Any:
    if name not in env:
        raise MessageError(f"free identifier: {name}")
    return env[name]


def callee_and_argument(evaluate: Evaluator, e: Tree, env: dict, memory: Memory) -> Tree:
    closure, after_callee = evaluate(e[1], env, memory)
    if type(closure) is not tuple:
        raise MessageError("not a function")
    is_lost = faulty("the callee's effects are lost")
    return closure, *evaluate(e[2], env, memory if is_lost else after_callee)


def shared(evaluate: Evaluator, e: Tree, env: dict, memory: Memory) -> Result:
    match e:
        case ("constant", number):
            return number, memory
        case ("fun", name, _, body):
            return (name, body, env), memory
        case ("seq", first, second):
            _, after = evaluate(first, env, memory)
            return evaluate(second, env, memory if faulty("a sequence forgets") else after)
        case ("op", op, left, right):
            a, between = evaluate(left, env, memory)
            b, after = evaluate(right, env, memory if faulty("operands start alike") else between)
            if type(a) is not int or type(b) is not int:
                raise MessageError("invalid operation")
            return operate(op, a, b), between if faulty("the right operand is forgotten") else after
    raise ValueError(e)
