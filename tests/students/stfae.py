"""STFAE, answering in the course's spelling. A record and a record's type are dicts."""

from common import TOKEN, Reader, RunError, StaticError, faulty, operate, require, serve


class Parser(Reader):
    def field(self, separator, value):
        return lambda: (self.take(), self.take(separator) and value())

    def type(self):
        if self.peek() == "(":
            left = self.between("(", self.type, ")")
        elif self.peek() == "{":
            left = dict(self.listed("{", self.field(":", self.type), "}"))
        else:
            left = self.take()
        return (left, self.type()) if self.eat("=>") else left

    def expr(self):
        if not self.eat("val"):
            return self.sum()
        name = self.take()
        annotation = self.type() if self.eat(":") else None
        value = self.take("=") and self.sum()
        self.eat(";")
        return ("val", name, annotation, value, self.expr())

    def sum(self):
        return self.operators([["+"], ["*"]], self.postfix)

    def postfix(self):
        e = self.atom()
        while self.peek() in ("(", "."):
            e = (
                ("field", e, self.take())
                if self.eat(".")
                else ("call", e, self.between("(", self.expr, ")"))
            )
        return e

    def atom(self):
        if self.peek() == "(" and self.peek(2) == ":":
            name, annotation = self.between("(", self.field(":", self.type), ")")
            return ("fun", name, annotation, self.take("=>") and self.expr())
        if self.peek() == "{" and (self.peek(1) == "}" or self.peek(2) == "="):
            return ("record", dict(self.listed("{", self.field("=", self.expr), "}")))
        if self.peek() in ("(", "{"):
            return self.between(self.peek(), self.expr, ")" if self.peek() == "(" else "}")
        word = self.take()
        return ("number", int(word)) if word.lstrip("-").isdigit() else ("name", word)


def below(a, b):
    match a, b:
        case ("Bot", _) if not (type(b) is tuple and faulty("Bot is below no function")):
            return True
        case (_, "Top"):
            return True
        case ((p, r), (q, s)) if type(a) is type(b) is tuple:
            if faulty("parameters are covariant"):
                p, q = q, p
            takes = p == q if faulty("parameters are invariant") else below(q, p)
            return takes and (below(r, s) or faulty("results are not compared"))
        case (dict(), dict()):
            if faulty("fields must keep their order") and [x for x in a if x in b] != list(b):
                return False
            if faulty("no width") and len(a) != len(b):
                return False
            if faulty("shared fields suffice"):
                b = {x: b[x] for x in b if x in a}
            return all(
                x in a and (a[x] == b[x] if faulty("no depth") else below(a[x], b[x])) for x in b
            )
    return a == b


def check(e, env):
    match e:
        case ("number", _):
            return "Number"
        case ("name", "exit"):
            return "Bot"
        case ("name", name):
            require(name in env)
            return env[name]
        case ("op", op, a, b):
            a, b = check(a, env), check(b, env)
            require(below(a, "Number"))
            require(below(b, "Number"), op == "*" and "the right factor is unchecked")
            require(a != "Bot" or not faulty("an operand must be exactly Number"))
            return "Number"
        case ("val", name, annotation, value, body):
            found = check(value, env)
            if annotation is not None:
                require(below(found, annotation))
                found = found if faulty("a val keeps its value's type") else annotation
            return check(body, env | {name: found})
        case ("fun", name, annotation, body):
            return (annotation, check(body, env | {name: annotation}))
        case ("call", callee, arg):
            callee, arg = check(callee, env), check(arg, env)
            if callee == "Bot" and faulty("Bot can be called"):
                return "Bot"
            require(type(callee) is tuple and below(arg, callee[0]))
            return callee[1]
        case ("record", fields):
            return {name: check(value, env) for name, value in fields.items()}
        case ("field", target, name):
            target = check(target, env)
            require(type(target) is dict and name in target)
            return target[name]
    raise StaticError


def run(e, env):
    match e:
        case ("number", number):
            return number
        case ("name", "exit"):
            raise RunError
        case ("name", name):
            return env[name]
        case ("op", op, a, b):
            return operate(op, run(a, env), run(b, env))
        case ("val", name, _, value, body):
            return run(body, env | {name: run(value, env)})
        case ("fun", name, _, body):
            return (name, body, env)
        case ("call", callee, arg):
            name, body, outer = run(callee, env)
            arg = run(
                arg, outer | env if not faulty("the argument runs in the closure") else env | outer
            )
            return run(body, (env if faulty("scope is dynamic") else outer) | {name: arg})
        case ("record", fields):
            record = {}
            for name, value in fields.items():
                record[name] = run(
                    value, env | record if faulty("fields see earlier fields") else env
                )
            return record
        case ("field", ("record", fields), name) if faulty("only the field that is read runs"):
            return run(fields[name], env)
        case ("field", target, name):
            return run(target, env)[name]


def show(thing, separator, arrow):
    if type(thing) is dict:
        return (
            "{"
            + ", ".join(x + separator + show(thing[x], separator, arrow) for x in sorted(thing))
            + "}"
        )
    return arrow(thing) if type(thing) is tuple else str(thing)


def show_type(ty):
    return show(ty, ": ", lambda arrow: f"({show_type(arrow[0])} => {show_type(arrow[1])})")


def answer(text):
    parser = Parser(text, r"-\d+|" + TOKEN)
    program = parser.whole(parser.expr)
    ty = show_type(check(program, {}))
    try:
        return f"{show(run(program, {}), '=', lambda _: '<function>')}: {ty}"
    except RunError:
        return f"ERROR: {ty}"


serve(answer)
