//! The definitions, variants and cases of the Scala-like languages, in either notation, with or
//! without their types.

use super::names::{Meaning, Sort};
use super::scala_like::node;
use super::{CURLY, ROUND, Read, Reader, Stage};
use crate::base::Name;
use crate::derivation::Notation;
use crate::derivation::phrase::{Cases, Code, Member};
use crate::hir::MatchForm;
use crate::proofs::signs::is_mathematical;
use crate::proofs::tokens::TokenKind;
use crate::term::{Constructor, Definition, Kind, Param, Pattern, Placement, Term, Variant};
use crate::types::Ty;
use std::rc::Rc;
use treadle_syntax::description::{Construct, Syntax};

impl Reader<'_> {
    pub(super) fn at_definition(&self) -> bool {
        self.at_recursive_definition()
            || match self.nth(0) {
                "val" => self.has(Construct::Names) && self.language().value_keyword() == "val",
                "var" => self.has(Construct::Variables),
                // Erased code has this word, and a program may have it as a name.
                "let" => self.is_erased() && self.is_nth(1, TokenKind::Word) && self.nth(2) == "=",
                _ => false,
            }
    }

    fn at_recursive_definition(&self) -> bool {
        match self.nth(0) {
            "def" => self.has(Construct::Recursion),
            "lazy" => self.has(Construct::LazyValues),
            "type" => self.has(Construct::DataTypes) && !self.has(Construct::Enums),
            "enum" => self.has(Construct::Enums),
            _ => false,
        }
    }

    pub(super) fn definitions_and_body(&mut self) -> Read<Term> {
        if !self.at_recursive_definition() {
            return self.local_variable();
        }
        // FIBER's handout has `def f(x) = a b`, with nothing between its parts.
        let stands_side_by_side = is_mathematical(self.language())
            && !self.has(Construct::DataTypes)
            && !self.is_ahead(";");
        let part = if stands_side_by_side {
            Self::juxtaposed
        } else {
            Self::term
        };
        let mut members = Vec::new();
        loop {
            let member = self.nested(|it| it.definition(part))?;
            let needs_no_end = stands_side_by_side
                || self.language().phrasing.semicolon_is_optional
                || member.value.is_none();
            members.push(member);
            if self.eat("in") {
                break;
            } else if !self.eat(";") && !needs_no_end {
                self.expect(";")?;
            }
            if !self.language().semantics.neighbours_recurse || !self.at_recursive_definition() {
                break;
            }
        }
        self.require_distinct_members(&members)?;
        let (definitions, values): (Vec<_>, Vec<_>) = (members.into_iter())
            .map(|member| (member.definition, member.value))
            .unzip();
        let mut parts: Vec<Term> = values.into_iter().flatten().collect();
        parts.push(self.nested(part)?);
        Ok(node(Kind::Let(definitions, Placement::FirstOfLet), parts))
    }

    fn require_distinct_members(&self, members: &[Member]) -> Read<()> {
        let (mut values, mut types) = (Vec::new(), Vec::new());
        for member in members {
            match &member.definition {
                Definition::Lazy(var, ..) | Definition::Fun { name: var, .. } => {
                    values.push(&var.name)
                }
                Definition::Data { name, variants, .. } => {
                    types.extend((!self.is_erased()).then_some(name));
                    let names = variants.iter().map(|(name, _)| name);
                    values.extend(names.filter(|_| !self.has(Construct::Enums)));
                }
                Definition::Val { .. } | Definition::Alias { .. } => {}
            }
        }
        self.require_distinct(values)?;
        self.require_distinct(types)
    }

    fn local_variable(&mut self) -> Read<Term> {
        let start = self.place.at;
        let mutable = self.bump() == "var" && !self.is_erased();
        if self.has(Construct::Tuples) && self.at("(") {
            return self.refuse_derived_form(start);
        }
        let pattern = Rc::new(Pattern::Bind(self.variable()?, None));
        if self.at(":") {
            self.require(Construct::ValAnnotations)?;
        }
        let annotation = self.optional_annotation()?;
        self.expect("=")?;
        let value = self.term()?;
        if is_mathematical(self.language()) && !self.is_erased() {
            self.note(if self.at("in") {
                Notation::Handout
            } else {
                Notation::Concrete
            });
        }
        if !self.eat("in") && !self.eat(";") && !self.language().phrasing.semicolon_is_optional {
            self.expect(";")?;
        }
        let definition = Definition::Val {
            mutable,
            pattern,
            annotation,
        };
        let kind = Kind::Let(vec![definition], Placement::FirstOfLet);
        let term = node(kind, [value, self.bare_sequence()?]);
        self.expanded(term, start)
    }

    /// One definition of a recursive group, by itself.
    pub(super) fn member(&mut self) -> Read<Rc<Member>> {
        match self.named(Sort::Definition)? {
            Some(Meaning::Code(Code::Member(member))) => Ok(member),
            _ if self.at_recursive_definition()
                || self.has(Construct::FirstOrderFunctions) && self.at("def") =>
            {
                self.definition(Self::term).map(Rc::new)
            }
            _ => self.expected("a definition"),
        }
    }

    fn definition(&mut self, value: fn(&mut Self) -> Read<Term>) -> Read<Member> {
        let definition = match self.bump() {
            keyword @ ("type" | "enum") => {
                let definition = if keyword == "enum" {
                    self.enum_definition()?
                } else {
                    self.data_type()?
                };
                let value = None;
                return Ok(Member { definition, value });
            }
            "lazy" => {
                self.eat("val");
                Definition::Lazy(self.variable()?, self.annotation()?, None)
            }
            _ => {
                let name = self.variable()?;
                let types = self.type_parameters()?.into_iter().map(Param::Type);
                Definition::Fun {
                    name,
                    params: types.chain(self.parameters()?).collect(),
                    result: self.annotation()?,
                    range: None,
                }
            }
        };
        self.expect("=")?;
        let value = Some(value(self)?);
        Ok(Member { definition, value })
    }

    /// `T['A] { case A case B('A) }`, `T['A] A(), B('A)`, or once erased `A(), B(_)`.
    fn data_type(&mut self) -> Read<Definition> {
        let mut name = Name::new("");
        let mut params = Vec::new();
        if !self.is_erased() || self.nth(1) != "(" {
            let written = self.identifier()?;
            name = if self.is_erased() { name } else { written };
            params = self.type_parameters()?;
        }
        let variants = match self.at("{") {
            true => self.enclosed(CURLY, |it| it.each_case(Self::variant))?,
            false => self.with_commas(Self::variant)?,
        };
        Ok(Definition::Data {
            name,
            params,
            variants,
            labels: Vec::new(),
            range: None,
        })
    }

    /// `case … case …`
    fn each_case<T>(&mut self, read: fn(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        self.note(Notation::Concrete);
        self.expect("case")?;
        self.several("case", read)
    }

    /// `A(…) …, B(…) …`. Any other comma belongs to what is around them.
    fn with_commas<T>(&mut self, read: fn(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let mut all = vec![read(self)?];
        while self.at(",") && self.is_nth(1, TokenKind::Word) && self.nth(2) == "(" {
            self.bump();
            all.push(read(self)?);
        }
        Ok(all)
    }

    pub(super) fn variants(&mut self) -> Read<Vec<Variant>> {
        match self.named(Sort::Variants)? {
            Some(Meaning::Code(Code::Variants(variants))) => Ok(variants),
            _ if self.has(Construct::DataTypes) && self.nth(1) == "(" => {
                self.with_commas(Self::variant)
            }
            _ => self.expected("a variant, such as `A()`"),
        }
    }

    /// Once erased, it only tells whether it has fields.
    fn variant(&mut self) -> Read<Variant> {
        let name = self.identifier()?;
        let mut fields = self.listed_if_any(ROUND, Self::ty)?;
        if self.is_erased() && !fields.is_empty() {
            fields = vec![Ty::unknown()];
        }
        Ok((name, fields))
    }

    pub(super) fn cases(&mut self) -> Read<Cases> {
        if let Some(Meaning::Code(Code::Cases(cases))) = self.named(Sort::Cases)? {
            return Ok(cases);
        }
        self.require(Construct::Matching)?;
        let cases = match self.language().syntax {
            Syntax::Pfpl => self.pcf_rules()?,
            _ if self.has(Construct::Enums) => self.cases_with_semicolons(Self::case)?,
            _ if self.at("case") => self.each_case(Self::case)?,
            _ => self.with_commas(Self::case)?,
        };
        if self.place.stage == Stage::Typing {
            self.require_distinct(cases.iter().filter_map(|(pattern, _)| match &**pattern {
                Pattern::Variant(constructor, _) => Some(&constructor.name),
                _ => None,
            }))?;
        }
        let (patterns, bodies): (Vec<_>, Vec<_>) = cases.into_iter().unzip();
        let parts = [vec![Term::leaf(Kind::Hole)], bodies].concat();
        Ok(Cases::of(&node(
            Kind::Match(MatchForm::Match, patterns),
            parts,
        )))
    }

    fn case(&mut self) -> Read<(Rc<Pattern>, Term)> {
        let constructor = Constructor {
            id: None,
            name: self.identifier()?,
            types: Vec::new(),
            is_called: false,
        };
        let field = |it: &mut Self| Ok(Rc::new(Pattern::Bind(it.variable()?, None)));
        let pattern = Pattern::Variant(constructor, self.listed_if_any(ROUND, field)?);
        self.expect("→")?;
        if self.has(Construct::Enums) {
            self.require_distinct(&pattern.names())?;
        }
        Ok((Rc::new(pattern), self.bare_sequence()?))
    }
}
