"""FABRIC's grammar, with the handout's desugaring."""

import json

from common import SCALA_LEVELS, Reader

FALSE, TRUE, UNIT = ("value", False), ("value", True), ("value", ())


class Parser(Reader):
    in_fold = False

    def type(self):
        if self.peek() == "(":
            parts = self.listed("(", self.type, ")")
        else:
            parts = ((self.take(), *self.listed("[", self.type, "]")),)
        return ("=>", *parts, self.type()) if self.eat("=>") else parts[0]

    def annotation(self):
        return self.type() if self.eat(":") else None

    def parameters(self):
        return self.listed("(", lambda: (self.take(), self.annotation()), ")")

    def expr(self):
        if self.peek() == "(" and self.at_lambda():
            return ("fun", self.parameters(), self.take("=>") and self.expr())
        return self.operators(SCALA_LEVELS, self.prefix)

    def is_operator(self):
        follows = self.peek(1)
        is_operand = follows not in ("", "case", "else", "match") and (
            follows[0].isalnum() or follows[0] in '({-!"'
        )
        return not (self.in_fold and self.peek() == ">") or is_operand

    def prefix(self):
        if self.eat("-"):
            return ("op", "*", self.prefix(), ("value", -1))
        if self.eat("!"):
            return ("if", self.prefix(), FALSE, TRUE)
        e = self.atom()
        while self.peek() in ("(", "match"):
            if self.eat("match"):
                e = (
                    "match",
                    e,
                    self.cases(
                        lambda: (self.listed("(", self.take, ")"), self.take("=>") and self.expr())
                    ),
                )
            else:
                e = ("call", e, self.listed("(", self.expr, ")"))
        return e

    def cases(self, rest):
        cases = []
        self.take("{")
        while self.eat("case"):
            cases.append((self.take(), rest()))
        self.take("}")
        return cases

    def definition(self):
        keyword = self.take()
        if keyword == "lazy":
            self.take("val")
            return ("lazy", self.take(), self.annotation(), self.between("=", self.expr, ";"))
        head = (keyword, self.take(), self.listed("[", self.take, "]"))
        if keyword == "type":
            return (*head, dict(self.cases(lambda: self.listed("(", self.type, ")"))))
        return (*head, self.parameters(), self.annotation(), self.between("=", self.expr, ";"))

    def fold(self):
        text = json.loads(self.take())
        function = self.between("<", self.expr, ",")
        outer, self.in_fold = self.in_fold, True
        e = self.expr()
        self.in_fold = outer
        self.take(">")
        for letter in reversed(text):
            e = ("call", ("name", "$f", ()), (("value", ord(letter)), e))
        return ("val", "$f", None, function, e)

    def atom(self):
        word = self.peek()
        if word == "(":
            return next(iter(self.listed("(", self.expr, ")")), UNIT)
        if word == "{":
            return ("sequence", self.listed("{", self.expr, "}", ";"))
        if word.startswith('"'):
            return self.fold()
        if self.eat("if"):
            return (
                "if",
                self.between("(", self.expr, ")"),
                self.expr(),
                self.expr() if self.eat("else") else UNIT,
            )
        if word in ("val", "var"):
            return (
                self.take(),
                self.take(),
                self.annotation(),
                self.between("=", self.expr, ";"),
                self.expr(),
            )
        group = []
        while self.peek() in ("lazy", "def", "type"):
            group.append(self.definition())
        if group:
            return ("group", group, self.expr())
        self.take()
        if word.isdigit() or word in ("true", "false"):
            return ("value", json.loads(word))
        if self.eat("="):
            return ("assign", word, self.expr())
        return ("name", word, self.listed("[", self.type, "]"))


def parse(text):
    parser = Parser(text)
    return parser.whole(parser.expr)
