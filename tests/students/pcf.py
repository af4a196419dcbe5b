"""PCF, with the grammar of the course's parser, and by substitution as the handout has it."""

from common import Reader, RunError, faulty, require, serve

ENDS = {"", ")", "{", "}", ",", ">", "|", "in", "end", "val", "."}


class Parser(Reader):
    def type(self):
        left = self.between("(", self.type, ")") if self.peek() == "(" else self.take()
        return (self.take(), left, self.type()) if self.peek() in ("*", "+", "->") else left

    def typed(self):
        return (self.take(), self.take(":") and self.type())

    def expr(self):
        if self.eat("fn"):
            return ("fn", *self.between("(", self.typed, ")"), self.expr())
        if self.eat("fix"):
            return ("fix", *self.typed(), self.take("is") and self.expr())
        e = self.prefix()
        while self.peek() not in ENDS or self.peek() == ".":
            e = ("side", e, self.take()) if self.eat(".") else ("ap", e, self.prefix())
        return e

    def prefix(self):
        if self.peek() in ("s", "abort", "inl", "inr"):
            return (self.take(), self.listed("[", self.type, "]"), self.atom())
        return self.atom()

    def atom(self):
        if self.peek() == "(":
            return self.between("(", self.expr, ")")
        if self.peek() == "<":
            return ("pair", *self.listed("<", self.expr, ">"))
        if self.eat("let"):
            return self.definitions()
        if self.peek() in ("ifz", "case", "match"):
            return ("match", self.take(), self.expr(), self.listed("{", self.rule, "}", "|"))
        word = self.take()
        return ("z",) if word == "z" else ("name", word)

    def definitions(self):
        if self.eat("val"):
            return ("let", self.take(), self.take("=") and self.expr(), self.definitions())
        return self.between("in", self.expr, "end")

    def rule(self):
        return (self.pattern(), self.take("=>") and self.expr())

    def pattern(self):
        if self.peek() == "(":
            return self.between("(", self.pattern, ")")
        if self.peek() == "<":
            return ("pair", *self.listed("<", self.pattern, ">"))
        word = self.take()
        if word in ("s", "inl", "inr"):
            return (word, self.pattern())
        return (word,) if word in ("z", "_") else ("name", word)


def bound_by(pattern, ty):
    match pattern:
        case ("_",):
            return {}
        case ("name", name):
            return {name: ty}
        case ("z",) | ("s", _):
            require(ty == "nat", pattern[0] == "z" and "z matches any type")
            return bound_by(pattern[1], "nat") if pattern[1:] else {}
        case ("pair",):
            require(ty == "unit", "<> matches any type")
            return {}
        case ("pair", a, b):
            require(ty[0] == "*")
            a, b = bound_by(a, ty[1]), bound_by(b, ty[2])
            require(not a.keys() & b.keys(), "a pattern may repeat a name")
            return a | b
        case (side, inner):
            require(ty[0] == "+")
            return bound_by(
                inner, ty[1 if side == "inl" or faulty("inr binds the left type") else 2]
            )


def check(e, env):
    match e:
        case ("name", name):
            require(name in env)
            return env[name]
        case ("z",):
            return "nat"
        case ("s", _, inner):
            require(check(inner, env) == "nat", "s takes anything")
            return "nat"
        case ("abort", (ty,), inner):
            require(check(inner, env) == "void", "abort takes anything")
            return ty
        case ("inl" | "inr" as side, types, inner):
            require(check(inner, env) == types[side == "inr"], side == "inr" and "inr is unchecked")
            return ("+", *types)
        case ("pair", *sides):
            return ("*", *(check(side, env) for side in sides)) if sides else "unit"
        case ("side", pair, side):
            ty = check(pair, env)
            require(ty[0] == "*" or ty[0] == "+" and faulty("a sum has sides"))
            return ty[1 if side == "l" else 2]
        case ("fn", name, ty, body):
            return ("->", ty, check(body, env | {name: ty}))
        case ("fix", name, ty, body):
            require(check(body, env | {name: ty}) == ty, "the body of fix may differ")
            return ty
        case ("ap", callee, arg):
            callee, arg = check(callee, env), check(arg, env)
            require(callee[0] == "->" and callee[1] == arg)
            return callee[2]
        case ("let", name, value, body):
            return check(body, env | {name: check(value, env)})
        case ("match", _, value, rules):
            ty = check(value, env)
            types = [check(body, env | bound_by(pattern, ty)) for pattern, body in rules]
            require(len(set(types[:2] if faulty("only two rules are compared") else types)) == 1)
            return types[0]


def names(pattern):
    return (
        [pattern[1]] if pattern[0] == "name" else [x for part in pattern[1:] for x in names(part)]
    )


def put(value, x, e):
    match e:
        case ("name", name):
            return value if name == x else e
        case ("fn" | "fix" as form, name, ty, body):
            hides = name == x and not faulty(f"substitution goes under {form}")
            return e if hides else (form, name, ty, put(value, x, body))
        case ("let", name, bound, body):
            if name == x and faulty("a shadowing let is skipped whole"):
                return e
            return ("let", name, put(value, x, bound), body if name == x else put(value, x, body))
        case ("match", form, matched, rules):
            blind = faulty("substitution ignores ifz's name") and form == "ifz"
            rules = [
                (p, body if x in names(p) and not blind else put(value, x, body))
                for p, body in rules
            ]
            return ("match", form, put(value, x, matched), rules)
        case ("s" | "abort" | "inl" | "inr" as form, types, inner):
            return (form, types, put(value, x, inner))
        case ("side", pair, side):
            return ("side", put(value, x, pair), side)
    return (e[0], *(put(value, x, part) for part in e[1:]))


def fit(pattern, value):
    if pattern[0] in ("_", "name"):
        return [(pattern[1], value)] if pattern[1:] else []
    if pattern[0] != value[0]:
        return None
    parts = value[1:] if value[0] == "pair" else value[2:]
    found = [fit(p, part) for p, part in zip(pattern[1:], parts, strict=True)]
    return None if None in found else [binding for some in found for binding in some]


def run(e):
    match e:
        case ("s" | "abort" | "inl" | "inr" as form, types, inner):
            return (
                e
                if form == "inr" and faulty("inr is a value at once")
                else (form, types, run(inner))
            )
        case ("pair", *sides):
            return ("pair", *map(run, sides))
        case ("side", pair, side):
            return run(pair)[1 if side == "l" else 2]
        case ("fix", name, _, body):
            return run(put(e, name, body))
        case ("ap", callee, arg):
            _, name, _, body = run(callee)
            return run(put(arg if faulty("calls are by name") else run(arg), name, body))
        case ("let", name, value, body):
            return run(put(value if faulty("let is by name") else run(value), name, body))
        case ("match", _, value, rules):
            value = run(value)
            for pattern, body in rules[:: -1 if faulty("the last rule that fits is taken") else 1]:
                if (found := fit(pattern, value)) is not None:
                    for name, part in found:
                        body = put(part, name, body)
                    return run(body)
            raise RunError
    return e


def show_type(ty):
    return ty if type(ty) is str else f"({show_type(ty[1])} {ty[0]} {show_type(ty[2])})"


def show(value):
    match value:
        case ("pair", *sides):
            return f"<{', '.join(map(show, sides))}>"
        case ("s" | "inl" | "inr" as form, types, inner):
            written = f"[{', '.join(map(show_type, types))}]" if types else ""
            return f"{form}{written} ({show(inner)})"
    return "z" if value == ("z",) else "<function>"


def answer(text):
    parser = Parser(text)
    program = parser.whole(parser.expr)
    ty = check(program, {})
    return f"{show(run(program))} : {show_type(ty)}"


serve(answer)
