"""LangF's syntax, its semantic types and its environments.

A semantic type has numbers for its bound variables, so that `==` is the handout's equality.
"""

from reading import Reader, ensure, is_named, is_number, is_word, nameable

DECLARATIONS = ("val", "fun", "type", "datatype")
STOPS = {*DECLARATIONS, "and", "andalso", "orelse", "else", "end", "in", "of", "then"}
LEVELS = [["orelse"], ["andalso"], ["==", "<>", "<", "<=", ">", ">="], ["^"], ["+", "-"], [*"*/%"]]
HOLE = ("□",)


def rewrite(ty, replace, depth=0):
    """`replace` is given each variable, with the number of binders around it."""
    match ty:
        case ("all", body):
            return ("all", rewrite(body, replace, depth + 1))
        case ("->", *sides):
            return ("->", *(rewrite(side, replace, depth) for side in sides))
        case ("con", name, args):
            return ("con", name, tuple(rewrite(arg, replace, depth) for arg in args))
    return replace(ty, depth)


def forall(variable, body):
    return ("all", rewrite(body, lambda ty, depth: ("bound", depth) if ty == variable else ty))


def semantic(ty):
    match ty:
        case ("all", name, body):
            return forall(("var", name), semantic(body))
        case ("->", *sides):
            return ("->", *map(semantic, sides))
        case ("con", name, args):
            return ("con", name, tuple(map(semantic, args)))
    return ty


class LangF(Reader):
    def type(self):
        if self.peek() == "[":
            return ("all", *self.fill("[ $name ] -> $type"))
        if self.peek() == "(":
            left = self.between("(", self.type, ")")
        elif is_named(self.peek()):
            left = self.defined(LangF.type)
        elif self.eat("□"):
            left = HOLE
        elif self.peek().startswith("'"):
            left = ("var", self.name())
        else:
            left = ("con", self.name(), self.listed("[", self.type, "]"))
        return ("->", left, self.type()) if self.eat("->") else left

    def tau(self):
        return semantic(self.type())

    def taus(self):
        return () if self.peek() in (")", "⟩") else self.several(self.tau)

    @nameable
    def param(self):
        if self.peek() == "[":
            return (self.between("[", self.name, "]"), None)
        return tuple(self.fill("( $name : $type )"))

    @nameable
    def params(self):
        return (self.param(), *(self.params() if self.peek() in ("(", "[") else ()))

    @nameable
    def variants(self):
        return self.several(lambda: (self.name(), self.listed("{", self.type, "}")), "|")

    def head(self):
        return self.before((self.name(), self.listed("[", self.name, "]")), "=")

    @nameable
    def declaration(self):
        match self.take():
            case "val":
                head = (self.name(), self.type() if self.eat(":") else None)
                return ("val", *head, self.after("=", self.expr))
            case "fun":
                function = "$name $params : $type = $expr"
                return ("fun", self.several(lambda: tuple(self.fill(function)), "and"))
            case "type":
                return ("type", *self.head(), self.type())
            case keyword:
                ensure(keyword == "datatype", "wanted a declaration")
        return ("datatype", self.several(lambda: (*self.head(), self.variants()), "and"))

    @nameable
    def declarations(self):
        found = []
        while self.peek() in DECLARATIONS:
            found.append(self.declaration())
        return tuple(found)

    def program(self):
        if is_named(self.peek()) and not self.peek(1).strip("⇒"):
            return self.defined(LangF.program)
        if self.peek() not in DECLARATIONS:
            return self.expr()
        return ("program", self.declarations(), self.after(";", self.expr))

    def expr(self):
        if self.peek() == "fn":
            return ("fn", *self.fill("fn $params => $expr"))
        if self.peek() == "if":
            return ("if", *self.fill("if $expr then $expr else $expr"))
        return self.operators(LEVELS, self.application)

    def at_constructor(self):
        return self.peek()[:1].isupper() and not is_named(self.peek())

    def at_argument(self):
        word = self.peek()
        is_literal = is_number(word) or word.startswith('"')
        return word in ("(", "[") or is_literal or is_named(word) or is_word(word) > (word in STOPS)

    def application(self):
        if self.eat("~"):
            return ("negate", self.application())
        if self.at_constructor():
            name, types = self.name(), self.listed("[", self.type, "]")
            return ("construct", name, types, self.listed("{", self.expr, "}"))
        e = self.atom()
        while self.at_argument():
            if self.peek() == "[":
                e = ("instance", e, self.between("[", self.type, "]"))
            elif self.at_constructor():
                e = ("call", e, ("construct", self.name(), (), ()))
            else:
                e = ("call", e, self.atom())
        return e

    def atom(self):
        word = self.peek()
        if self.eat("("):
            parts = self.several(self.expr, ";")
            e = parts[0] if len(parts) == 1 else ("sequence", parts)
            return self.before(("constraint", e, self.type()) if self.eat(":") else e, ")")
        if self.eat("let"):
            return ("let", self.declarations(), self.listed("in", self.expr, "end", ";"))
        if word == "case":
            return ("case", *self.fill("case $expr of $rules end"))
        if is_named(word):
            return self.defined(LangF.expr)
        if word.startswith('"'):
            return ("string", self.take())
        return ("int", self.number()) if is_number(word) else ("name", self.name())

    @nameable
    def pattern(self):
        if not self.at_constructor():
            return self.name()
        return (self.name(), self.listed("[", self.type, "]"), self.listed("{", self.name, "}"))

    @nameable
    def rules(self):
        return self.several(lambda: tuple(self.fill("$pattern => $expr")), "|")

    def tycon(self):
        name, arity = self.name(), self.take()
        return (
            "tycon",
            name,
            int(arity[1:-1].translate(str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789"))),
        )

    def meaning_of(self):
        if self.peek(1).startswith("⁽"):
            return self.tycon()
        if (self.peek(), self.peek(1)) != ("(", "⟨"):
            return self.tau()
        (params,) = self.fill("( ⟨ $taus ⟩ ,")
        if self.peek() == "⟨":
            return ("dacon", params, *self.fill("⟨ $taus ⟩ , $tycon )"))
        return ("alias", params, *self.fill("$tau )"))

    def entry(self):
        name, meaning = self.fill("$name ↦ $meaning_of")
        is_type = name.startswith("'") or meaning[0] in ("tycon", "alias")
        return (("type" if is_type else "value", name), meaning)

    def env(self):
        def part():
            if is_named(self.peek()):
                return self.defined(LangF.env)
            ensure(self.peek() == "{", "wanted an environment")
            return dict(self.listed("{", self.entry, "}"))

        return {key: value for one in self.several(part, "⊕") for key, value in one.items()}

    def meta(self):
        """The layers of a meta-function, outermost first."""

        def part():
            if self.peek().startswith("T") and is_named(self.peek()):
                return self.defined(LangF.meta)
            kind, own, hole = self.type()
            ensure(hole == HOLE)
            return ((kind, ("var", own) if kind == "all" else semantic(own)),)

        return sum(self.several(part, "∘"), ())

    def fresh(self):
        return self.between("with", self.names, "fresh") if self.peek() else ()

    def operator(self):
        return self.take()

    def operator_set(self):
        return set(self.listed("{", self.take, "}"))
