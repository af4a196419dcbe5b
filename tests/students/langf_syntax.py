"""LangF's grammar. Functions of several parameters are nested."""

import re

from common import TOKEN, Reader

DECLARATIONS = ("val", "fun", "type", "datatype")
KEYWORDS = {
    *DECLARATIONS,
    "and",
    "andalso",
    "orelse",
    "else",
    "end",
    "fn",
    "if",
    "in",
    "of",
    "then",
}
ARITHMETIC = [["==", "<>", "<", "<=", ">", ">="], ["^"], ["+", "-"], ["*", "/", "%"]]


def unescape(escape):
    code = escape[1]
    return chr(int(code)) if code.isdigit() else {"n": "\n", "t": "\t"}.get(code, code)


class Parser(Reader):
    def type(self):
        if self.peek() == "[":
            return ("all", self.between("[", self.take, "]"), self.take("->") and self.type())
        left = (
            self.between("(", self.type, ")") if self.peek() == "(" else ("name", *self.applied())
        )
        return ("->", left, self.type()) if self.eat("->") else left

    def applied(self):
        return (self.take(), self.listed("[", self.type, "]"))

    def parameters(self):
        params = []
        while self.peek() in ("(", "["):
            if self.peek() == "[":
                params.append((self.between("[", self.take, "]"), None))
            else:
                params.append(
                    self.between("(", lambda: (self.take(), self.take(":") and self.type()), ")")
                )
        return params

    def several(self, element, separator):
        elements = [element()]
        while self.eat(separator):
            elements.append(element())
        return elements

    def head(self):
        head = (self.take(), self.listed("[", self.take, "]"))
        self.take("=")
        return head

    def variants(self):
        return self.several(lambda: (self.take(), self.listed("{", self.type, "}")), "|")

    def function(self):
        return (self.take(), self.parameters(), self.between(":", self.type, "="), self.expr())

    def declaration(self):
        match self.take():
            case "val":
                return (
                    "val",
                    self.take(),
                    self.eat(":") and self.type(),
                    self.take("=") and self.expr(),
                )
            case "fun":
                return ("fun", self.several(self.function, "and"))
            case "type":
                return ("type", *self.head(), self.type())
        return ("datatype", self.several(lambda: (*self.head(), self.variants()), "and"))

    def declarations(self):
        declarations = []
        while self.peek() in DECLARATIONS:
            declarations.append(self.declaration())
        return declarations

    def expr(self):
        if self.eat("fn"):
            return ("fn", self.parameters(), self.take("=>") and self.expr())
        if self.peek() == "if":
            return (
                "if",
                self.between("if", self.expr, "then"),
                self.expr(),
                self.take("else") and self.expr(),
            )
        return self.operators([["orelse"], ["andalso"]], self.constraint)

    def constraint(self):
        e = self.operators(ARITHMETIC, self.application)
        while self.eat(":"):
            e = ("constraint", e, self.type())
        return e

    def application(self):
        if self.eat("~"):
            return ("op", "-", ("value", 0), self.application())
        if self.peek()[0].isupper():
            return ("construct", *self.applied(), self.listed("{", self.expr, "}"))
        e = self.atom()
        while self.peek() not in KEYWORDS and re.match(r'[\w"(\[]|~\d', self.peek()):
            if self.peek() == "[":
                e = ("instance", e, self.between("[", self.type, "]"))
            else:
                e = (
                    "call",
                    e,
                    ("construct", self.take(), (), ()) if self.peek()[0].isupper() else self.atom(),
                )
        return e

    def rule(self):
        pattern = (
            (*self.applied(), self.listed("{", self.take, "}"))
            if self.peek()[0].isupper()
            else self.take()
        )
        return (pattern, self.take("=>") and self.expr())

    def atom(self):
        if self.peek() == "(":
            return ("sequence", self.listed("(", self.expr, ")", ";"))
        if self.eat("let"):
            return (
                "let",
                self.declarations(),
                ("sequence", self.listed("in", self.expr, "end", ";")),
            )
        if self.eat("case"):
            return ("case", self.expr(), self.listed("of", self.rule, "end", "|"))
        word = self.take()
        if word.startswith('"'):
            return ("value", re.sub(r"\\(\d{3}|.)", unescape, word[1:-1]))
        return (
            ("value", int(word.replace("~", "-"))) if word.lstrip("~").isdigit() else ("name", word)
        )


def parse(text):
    parser = Parser(text, r"~\d+|<>|" + TOKEN)
    return parser.whole(lambda: (parser.declarations(), parser.take(";") and parser.expr()))
