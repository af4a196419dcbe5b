"""RFAE, with the messages that its course prescribes. TRFAE shares the parser and the evaluator."""

from collections.abc import Callable

from common import Reader, RunError, faulty, operate, serve

LEVELS = [["||"], ["&&"], ["==", "!="], ["<", "<=", ">", ">="], ["+", "-"], ["*", "/", "%"]]
TRUE, FALSE = ("constant", True), ("constant", False)


class MessageError(RunError):
    pass


class Parser(Reader):
    """An annotation that is not written is None."""

    def type(self):
        left = self.between("(", self.type, ")") if self.peek() == "(" else self.take()
        return (left, self.type()) if self.eat("=>") else left

    def annotation(self):
        return self.type() if self.eat(":") else None

    def parameter(self):
        if self.peek() != "(":
            return self.take(), None
        return self.between("(", lambda: (self.take(), self.annotation()), ")")

    def expr(self):
        return self.operators(LEVELS, self.prefix)

    def prefix(self):
        if self.eat("-"):
            return ("op", "*", self.prefix(), ("constant", -1))
        if self.eat("!"):
            return ("if", self.prefix(), FALSE, TRUE)
        e = self.atom()
        while self.peek() == "(":
            e = ("call", e, self.between("(", self.expr, ")"))
        return e

    def atom(self):
        if self.at_lambda():
            return ("fun", *self.parameter(), self.take("=>") and self.expr())
        if self.peek() in ("(", "{"):
            return self.between(self.peek(), self.expr, ")" if self.peek() == "(" else "}")
        match self.take():
            case "val":
                return ("val", self.take(), self.between("=", self.expr, ";"), self.expr())
            case "def":
                head = (self.take(), *self.parameter(), self.annotation())
                return ("def", *head, self.between("=", self.expr, ";"), self.expr())
            case "if":
                condition = self.between("(", self.expr, ")")
                return ("if", condition, self.expr(), self.take("else") and self.expr())
            case "true" | "false" as word:
                return ("constant", word == "true")
            case word:
                return ("constant", int(word)) if word.isdigit() else ("name", word)


def as_conditional(op, left, right):
    return ("if", left, right, FALSE) if op == "&&" else ("if", left, TRUE, right)


def arithmetic(op, left, right, env):
    if faulty("the right operand runs first"):
        b, a = evaluate(right, env), evaluate(left, env)
    else:
        a, b = evaluate(left, env), evaluate(right, env)
    if type(a) is type(b) is bool and op == "==" and faulty("Booleans can be compared"):
        return a == b
    if type(a) is not int or type(b) is not int:
        raise MessageError("invalid operation")
    try:
        return operate(op, a, b)
    except RunError:
        has_own_words = faulty("a zero divisor has a message of its own")
        raise MessageError("division by zero" if has_own_words else "invalid operation") from None


def call(callee, argument, env):
    closure = evaluate(callee, env)
    if type(closure) is not tuple:
        is_vague = faulty("a bad callee is an invalid operation")
        raise MessageError("invalid operation" if is_vague else "not a function")
    name, body, own = closure
    value = evaluate(argument, own if faulty("the argument runs in the closure") else env)
    if faulty("scope is dynamic"):
        own = env
    if faulty("the caller's names fill the gaps"):
        own = env | own
    return evaluate(body, own | {name: value})


def evaluate(e, env):
    match e:
        case ("constant", value):
            return value
        case ("name", name) if name in env:
            return env[name]
        case ("name", name):
            raise MessageError(f"free identifier: {name}")
        case ("op", "&&" | "||" as op, left, right):
            return evaluate(as_conditional(op, left, right), env)
        case ("op", op, left, right):
            return arithmetic(op, left, right, env)
        case ("if", condition, yes, no):
            truth = evaluate(condition, env)
            if type(truth) is not bool and not faulty("any value is a condition"):
                raise MessageError("not a boolean")
            if faulty("both branches run"):
                evaluate(no if truth else yes, env)
            return evaluate(yes if truth else no, env)
        case ("val", name, value, body):
            return evaluate(body, env | {name: evaluate(value, env)})
        case ("fun", name, _, body):
            return (name, body, env)
        case ("def", function, name, _, _, body, scope):
            inner = dict(env)
            own = env if faulty("a def does not see itself") else inner
            if function not in env or not faulty("a def does not shadow"):
                inner[function] = (name, body, own)
            return evaluate(scope, inner)
        case ("call", callee, argument):
            return call(callee, argument, env)


def show(value):
    return "<function>" if type(value) is tuple else str(value).lower()


def parse(text):
    parser = Parser(text)
    return parser.whole(parser.expr)


def with_messages(answer: Callable[[str], str]) -> Callable[[str], str]:
    def answer_or_message(text: str) -> str:
        try:
            return answer(text)
        except MessageError as error:
            return f"runtime-error: {error}"

    return answer_or_message


if __name__ == "__main__":
    serve(with_messages(lambda text: show(evaluate(parse(text), {}))))
