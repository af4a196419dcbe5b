//! The expressions of the Scala-like languages, in either notation. A derived form is expanded as it
//! is read, so `a - b` is the `a + b * -1` that the rules are about.

use super::names::{Meaning, Sort};
use super::types::as_parameter;
use super::{CURLY, ROUND, Read, Reader, SQUARE};
use crate::base::Name;
use crate::derivation::Notation;
use crate::hir::{BinaryOp, MatchForm, UnaryOp, member};
use crate::proofs::signs::is_mathematical;
use crate::proofs::tokens::TokenKind;
use crate::term::{Kind, Param, Term, expand};
use dashu_int::IBig;
use std::rc::Rc;
use treadle_syntax::description::Construct;

/// As many as a derivation prints of one number.
const MOST_DIGITS: usize = 100_000;
const LOOSEST: u8 = 1;

pub fn node(kind: Kind, parts: impl Into<Vec<Term>>) -> Term {
    Term::new(kind, parts.into(), None)
}

impl Reader<'_> {
    pub(super) fn scala_term(&mut self) -> Read<Term> {
        let mut term = self.operation(LOOSEST)?;
        while self.language().phrasing.match_is_loosest && self.at("match") {
            term = self.matching_on(term)?;
        }
        Ok(term)
    }

    fn matching_on(&mut self, matched: Term) -> Read<Term> {
        self.bump();
        let cases = self.enclosed(CURLY, Self::cases)?;
        let kind = Kind::Match(MatchForm::Match, cases.patterns().into());
        Ok(node(kind, [&[matched], cases.bodies()].concat()))
    }

    /// The operator that is here: how tightly it binds, and the construct that it is part of.
    fn operator(&self) -> Option<(BinaryOp, u8, Construct)> {
        use {BinaryOp::*, Construct::*};
        let equality = if self.language().phrasing.equality_is_looser {
            4
        } else {
            5
        };
        Some(match self.nth(0) {
            "::" => (Cons, LOOSEST, Lists),
            "||" => (Or, 2, Logic),
            "&&" => (And, 3, Logic),
            "==" => (Equal, equality, Comparisons),
            "=" if is_mathematical(self.language()) => (Equal, equality, Comparisons),
            "≠" => (NotEqual, equality, Comparisons),
            "<" => (Less, 5, LessThan),
            "≤" => (LessEqual, 5, Comparisons),
            ">" => (Greater, 5, Comparisons),
            "≥" => (GreaterEqual, 5, Comparisons),
            "+" => (Add, 6, Arithmetic),
            "++" => (Concat, 6, StringValues),
            "-" => (Subtract, 6, Subtraction),
            "*" => (Multiply, 7, Arithmetic),
            "/" => (Divide, 7, Division),
            "%" | "mod" => (Remainder, 7, Division),
            _ => return None,
        })
    }

    fn operation(&mut self, loosest: u8) -> Read<Term> {
        let mut left = self.prefixed()?;
        while let Some((op, level, construct)) = self.operator().filter(|it| it.1 >= loosest) {
            self.require(construct)?;
            let operator = self.place.at;
            if matches!(
                self.outline.source(operator..operator + 1),
                "=" | "×" | "÷" | "mod"
            ) {
                self.note(Notation::Handout);
            }
            self.bump();
            let tighter = if op == BinaryOp::Cons {
                level
            } else {
                level + 1
            };
            let right = self.nested(|it| it.operation(tighter))?;
            left = self.expanded(node(Kind::Binary(op), [left, right]), operator)?;
        }
        Ok(left)
    }

    /// `start` is the token to blame if the form cannot be expanded.
    pub(super) fn expanded(&mut self, term: Term, start: usize) -> Read<Term> {
        if !self.language().derived_forms.exist() {
            return Ok(term);
        }
        let Some(expanded) = expand(self.language(), &term) else {
            return self.refuse_derived_form(start);
        };
        let is_same_form = match (term.kind(), expanded.kind()) {
            (Kind::Binary(a), Kind::Binary(b)) => a == b,
            (a, b) => std::mem::discriminant(a) == std::mem::discriminant(b),
        };
        if !is_same_form {
            self.expansions
                .insert(expanded.identity(), expanded.clone());
        }
        Ok(expanded)
    }

    pub(super) fn refuse_derived_form<T>(&mut self, start: usize) -> Read<T> {
        self.place.at = start;
        self.refuse(
            "the rules are about desugared code, and this form needs new variables: write what \
             it expands to, as `treadle show desugared` prints it"
                .into(),
        )
    }

    fn prefixed(&mut self) -> Read<Term> {
        let start = self.place.at;
        let (op, construct) = match self.nth(0) {
            "-" if !self.is_nth(1, TokenKind::Number) => (UnaryOp::Negate, Construct::Subtraction),
            "!" => (UnaryOp::Not, Construct::Logic),
            _ => return self.postfixed(false),
        };
        self.require(construct)?;
        self.bump();
        let operand = self.nested(Self::prefixed)?;
        self.expanded(node(Kind::Unary(op), [operand]), start)
    }

    /// One of several parts that stand side by side, as in `if a f(b) (c)`.
    pub(super) fn juxtaposed(&mut self) -> Read<Term> {
        self.postfixed(true)
    }

    /// With `is_juxtaposed`, a `(` after a space starts the next part, and is no call.
    fn postfixed(&mut self, is_juxtaposed: bool) -> Read<Term> {
        let mut term = self.atom()?;
        loop {
            let start = self.place.at;
            term = match self.nth(0) {
                "(" if is_juxtaposed && self.outline.follows_space(start) => return Ok(term),
                "(" => {
                    if !self.has(Construct::FirstOrderFunctions) {
                        self.require(Construct::Functions)?;
                    } else if term.kind().as_name().is_none() {
                        return self.refuse("only a function's name can be called".into());
                    }
                    let arguments = match self.has(Construct::SeveralParameters) {
                        true => self.listed(ROUND, Self::term)?,
                        false => vec![self.enclosed(ROUND, Self::bare_sequence)?],
                    };
                    node(Kind::Call, [vec![term], arguments].concat())
                }
                "." if self.has(Construct::Boxes) => {
                    self.bump();
                    if self.eat("set") {
                        node(
                            Kind::Binary(BinaryOp::SetBox),
                            [term, self.enclosed(ROUND, Self::sequence)?],
                        )
                    } else if self.eat("get") {
                        node(Kind::Unary(UnaryOp::GetBox), [term])
                    } else {
                        return self.expected("`get` or `set`");
                    }
                }
                "." if self.has(Construct::Records) => {
                    self.bump();
                    node(Kind::Field(self.identifier()?), [term])
                }
                "." | "is" if self.has(Construct::Lists) => {
                    let member = node(Kind::Unary(self.member_operator()?), [term]);
                    self.expanded(member, start)?
                }
                "match"
                    if self.has(Construct::Matching)
                        && !self.language().phrasing.match_is_loosest =>
                {
                    self.matching_on(term)?
                }
                "[" if self.has(Construct::TypeAbstractions) => {
                    node(Kind::TypeApply(self.enclosed(SQUARE, Self::ty)?), [term])
                }
                "[" if self.has(Construct::PolymorphicValues) => match self.type_arguments()? {
                    _ if !self.at("(") => return self.expected("the arguments of a call"),
                    types if types.is_empty() => term,
                    types => node(Kind::Instantiate(types), [term]),
                },
                _ => return Ok(term),
            };
        }
    }

    /// `.head`, `._1`, `.1`, `.isInstanceOf[Int]` or `is Int`
    fn member_operator(&mut self) -> Read<UnaryOp> {
        let (spelling, length) = match [0, 1, 2, 3, 4].map(|ahead| self.nth(ahead)) {
            ["is", kind, ..] => (format!("isInstanceOf[{kind}]"), 1),
            [_, "isInstanceOf", "[", kind, "]"] => (format!("isInstanceOf[{kind}]"), 4),
            [_, digits, ..] if self.is_nth(1, TokenKind::Number) => (format!("_{digits}"), 1),
            [_, name, ..] => (name.into(), 1),
        };
        self.bump();
        let is_position = |digits: &str| digits.parse::<u32>().is_ok_and(|number| number > 0);
        match member(self.language(), &spelling) {
            Some(op) if spelling.strip_prefix('_').is_none_or(is_position) => {
                self.place.at += length;
                Ok(op)
            }
            _ => self.expected("a member, such as `head` or `_1`"),
        }
    }

    /// A form that takes all it can to its right, such as a function, counts as one too.
    fn atom(&mut self) -> Read<Term> {
        use Construct::*;
        if self.at_function() {
            return self.function();
        } else if self.at_definition() {
            return self.definitions_and_body();
        } else if let Some(Meaning::Term(term)) = self.named(Sort::Term)? {
            return Ok(term);
        }
        let kind = match self.nth(0) {
            _ if self.at_integer() => return Ok(Term::leaf(Kind::Int(self.integer()?))),
            _ if self.is_nth(0, TokenKind::String) => {
                return Ok(Term::leaf(Kind::Str(self.string())));
            }
            _ if self.has(TypeAbstractions) && self.at("∀") => {
                let variable = Param::Type(as_parameter(self.quantifier()?));
                return Ok(node(Kind::Lambda(vec![variable]), [self.term()?]));
            }
            "exit" if self.language().phrasing.exit_takes_argument && self.eat("exit") => {
                return Ok(node(Kind::Exit, [self.enclosed(ROUND, Self::sequence)?]));
            }
            "Box" if self.has(Boxes) && self.eat("Box") => {
                return Ok(node(
                    Kind::Unary(UnaryOp::NewBox),
                    [self.enclosed(ROUND, Self::sequence)?],
                ));
            }
            "(" => return self.in_parentheses(),
            "{" => return self.in_braces(),
            "if" if self.has(Conditionals) => return self.conditional(),
            "vcc" if self.has(Continuations) => return self.capture(),
            "throw" if self.has(Exceptions) && self.eat("throw") => {
                return Ok(node(Kind::Throw, [self.term()?]));
            }
            "try" if self.has(Exceptions) && self.eat("try") => {
                let body = self.term()?;
                self.expect("catch")?;
                return Ok(node(Kind::Try, [body, self.term()?]));
            }
            "return" if self.has(Return) && self.is_before_operand() => {
                return self.refuse(
                    "the rules are about desugared code: a function's body is `vcc return; …`, \
                     and `return e` is the call `return(e)`"
                        .into(),
                );
            }
            "\"" if self.has(Strings) => return self.refuse_derived_form(self.place.at),
            "true" if self.has(Booleans) => Kind::Bool(true),
            "false" if self.has(Booleans) => Kind::Bool(false),
            "Nil" if self.has(Lists) => Kind::Nil,
            "exit" if self.has(Exit) => Kind::Exit,
            _ if self.is_nth(0, TokenKind::Word) => return self.name_or_assignment(),
            _ => return self.expected("an expression"),
        };
        self.bump();
        Ok(Term::leaf(kind))
    }

    fn is_before_operand(&self) -> bool {
        let is_name = self.is_nth(1, TokenKind::Word) && !matches!(self.nth(1), "in" | "catch");
        is_name || self.is_nth(1, TokenKind::Number)
    }

    /// `vcc k; e` or `vcc k in e`
    fn capture(&mut self) -> Read<Term> {
        self.bump();
        let name = self.variable()?;
        if self.eat("in") {
            self.note(Notation::Handout);
        } else {
            self.expect(";")?;
        }
        Ok(node(Kind::Capture(name), [self.term()?]))
    }

    pub(super) fn string(&mut self) -> Rc<[u16]> {
        self.bump()
            .trim_matches('"')
            .bytes()
            .map(u16::from)
            .collect()
    }

    pub(super) fn at_integer(&self) -> bool {
        self.is_nth(usize::from(self.at("-")), TokenKind::Number)
    }

    pub(super) fn integer(&mut self) -> Read<IBig> {
        let is_negative = self.eat("-");
        if self.nth(0).len() > MOST_DIGITS {
            return self.refuse("this number has more than 100,000 digits".into());
        }
        let Ok(number) = self.nth(0).parse::<IBig>() else {
            return self.expected("a number");
        };
        self.bump();
        Ok(if is_negative { -number } else { number })
    }

    fn name_or_assignment(&mut self) -> Read<Term> {
        self.require(Construct::Names)?;
        let variable = self.variable()?;
        let mut types =
            match self.has(Construct::TypeParameters) && !self.has(Construct::PolymorphicValues) {
                true => self.type_arguments()?,
                false => Vec::new(),
            };
        types.retain(|_| !self.is_erased());
        let may_assign = self.has(Construct::Variables) && types.is_empty();
        let name = Term::leaf(Kind::Var(variable, types));
        if self.has(Construct::CompoundAssignments)
            && matches!([self.nth(0), self.nth(1)], ["+" | "*", "="])
        {
            let op = if self.bump() == "+" {
                BinaryOp::Add
            } else {
                BinaryOp::Multiply
            };
            self.bump();
            let value = node(Kind::Binary(op), [name.clone(), self.term()?]);
            return Ok(node(Kind::Assign, [name, value]));
        }
        let may_compare = is_mathematical(self.language());
        self.has_met_ambiguous_equals |= may_assign && may_compare && self.at("=");
        if may_assign && self.at(":=") {
            self.note(Notation::Handout);
        } else if !may_assign || !self.at("=") || may_compare && self.equals_compares {
            return Ok(name);
        }
        self.bump();
        Ok(node(Kind::Assign, [name, self.term()?]))
    }

    fn in_parentheses(&mut self) -> Read<Term> {
        if self.has(Construct::Unit) && self.nth(1) == ")" {
            self.place.at += 2;
            return Ok(Term::leaf(Kind::Unit));
        }
        self.enclosed(ROUND, |it| match it.has(Construct::Tuples) {
            true => {
                let mut parts = it.several(",", Self::term)?;
                Ok(match parts.len() {
                    1 => parts.remove(0),
                    _ => node(Kind::Tuple, parts),
                })
            }
            false => it.sequence(),
        })
    }

    fn in_braces(&mut self) -> Read<Term> {
        if !self.has(Construct::Records) || self.nth(1) != "}" && self.nth(2) != "=" {
            return self.enclosed(CURLY, Self::sequence);
        }
        let fields = self.listed(CURLY, |it| it.field(Self::term))?;
        let (names, parts): (Vec<Name>, Vec<Term>) = fields.into_iter().unzip();
        self.require_distinct(&names)?;
        Ok(node(Kind::Record(names.into()), parts))
    }

    /// `x = …`, in a record or in its value.
    pub(super) fn field<T>(&mut self, read: fn(&mut Self) -> Read<T>) -> Read<(Name, T)> {
        let name = self.identifier()?;
        self.expect("=")?;
        Ok((name, read(self)?))
    }

    pub(super) fn sequence(&mut self) -> Read<Term> {
        let mut term = self.term()?;
        while self.has(Construct::Sequences)
            && !matches!(self.nth(1), "case" | "}")
            && self.eat(";")
        {
            term = node(Kind::Sequence, [term, self.term()?]);
        }
        Ok(term)
    }

    /// An expression, or a sequence where the language needs no braces for one.
    pub(super) fn bare_sequence(&mut self) -> Read<Term> {
        match self.language().phrasing.sequences_are_bare {
            true => self.sequence(),
            false => self.term(),
        }
    }

    /// `if (a) b else c`, or `if a b c`.
    fn conditional(&mut self) -> Read<Term> {
        self.bump();
        if is_mathematical(self.language()) && !(self.at("(") && self.is_ahead("else")) {
            self.note(Notation::Handout);
            let [condition, then] = [
                self.nested(Self::juxtaposed)?,
                self.nested(Self::juxtaposed)?,
            ];
            return Ok(node(Kind::If, [condition, then, self.term()?]));
        }
        let condition = self.enclosed(ROUND, Self::term)?;
        let then = self.term()?;
        self.expect("else")?;
        Ok(node(Kind::If, [condition, then, self.term()?]))
    }

    /// Whether `λ`, `x =>`, `(x:` or `(x, …) =>` comes next.
    fn at_function(&self) -> bool {
        match self.rest().first() {
            Some(first) if first.is_word() => self.nth(1) == "=>",
            Some(first) if first.text == "(" => {
                self.nth(first.reach as usize + 1) == "=>"
                    || self.is_nth(1, TokenKind::Word) && self.nth(2) == ":"
            }
            _ => self.at("λ"),
        }
    }

    fn function(&mut self) -> Read<Term> {
        self.require(Construct::Functions)?;
        let has_lambda = self.eat("λ");
        self.note(if has_lambda {
            Notation::Handout
        } else {
            Notation::Concrete
        });
        let params = if self.at("(") {
            self.parameters()?
        } else {
            let mut params = Vec::new();
            while !has_lambda && params.is_empty() || has_lambda && !self.at(".") {
                params.push(self.parameter()?);
                // FIBER's handout has no comma between them.
                if !self.has(Construct::SeveralParameters)
                    || !self.eat(",") && !self.is_nth(0, TokenKind::Word)
                {
                    break;
                }
            }
            self.checked_parameters(params)?
        };
        self.expect(if has_lambda { "." } else { "=>" })?;
        Ok(node(Kind::Lambda(params), [self.term()?]))
    }

    pub(super) fn parameters(&mut self) -> Read<Vec<Param>> {
        let params = self.listed(ROUND, Self::parameter)?;
        self.checked_parameters(params)
    }

    fn parameter(&mut self) -> Read<Param> {
        Ok(Param::Value(self.variable()?, self.annotation()?))
    }

    fn checked_parameters(&self, params: Vec<Param>) -> Read<Vec<Param>> {
        if params.len() != 1 {
            self.require(Construct::SeveralParameters)?;
        }
        if !self.language().semantics.names_may_repeat_with_other_types {
            self.require_distinct(params.iter().filter_map(|it| Some(it.value()?.0)))?;
        }
        Ok(params)
    }
}
