//! A desugared term as Scala prints the course's own tree: `App(Id(f),List(IntE(1), IntE(2)))`.

use super::*;
use crate::base::Writer;
use crate::types::Head;
use treadle_syntax::Lang;
use treadle_syntax::description::{BuiltinType, Construct, ScalaConventions};

/// A piece of the tree that is still to be printed.
enum Part<'a> {
    Word(String),
    Term(&'a Term),
    Type(&'a Ty),
    /// A case class, or with no name a tuple.
    Product(&'static str, Vec<Part<'a>>),
    /// Its elements have a space after their commas.
    Collection(&'static str, Vec<Part<'a>>),
    Entry(&'a Name, &'a Ty),
    /// FABRIC's `Sequence` takes two, and groups to the left.
    Sequence(&'a [Term]),
}
use Part::Product;

fn word<'a>(text: impl ToString) -> Part<'a> {
    Part::Word(text.to_string())
}

fn list<'a>(elements: impl IntoIterator<Item = Part<'a>>) -> Part<'a> {
    Part::Collection("List", elements.into_iter().collect())
}

fn types(types: &[Ty]) -> Part<'_> {
    list(types.iter().map(Part::Type))
}

fn optional(ty: &Option<Ty>) -> Part<'_> {
    ty.as_ref()
        .map_or(word("None"), |ty| Product("Some", vec![Part::Type(ty)]))
}

fn required(ty: &Option<Ty>) -> Part<'_> {
    ty.as_ref().map_or(word("???"), Part::Type)
}

fn bound_name<'a>(pattern: &Pattern) -> Part<'a> {
    match pattern {
        Pattern::Bind(var, _) => word(&var.name),
        _ => word("_"),
    }
}

/// The course keeps a type variable without its `'`.
fn variable_name<'a>(ty: &Ty) -> Part<'a> {
    match ty.head() {
        Head::Var(name, _) | Head::Written(name) => word(name.trim_start_matches('\'')),
        _ => word("???"),
    }
}

/// Empty if the language's course has no Scala projects.
pub fn in_constructors(language: Lang, term: &Term, is_program: bool, limit: usize) -> String {
    let Some(names) = language.course.scala else {
        return String::new();
    };
    let mut printer = Constructors {
        language,
        names,
        out: Writer::new(limit),
    };
    let has_functions =
        matches!(term.kind(), Kind::Let(all, _) if matches!(all[0], Definition::Fun { .. }));
    printer.write(
        match is_program && language.has(Construct::FirstOrderFunctions) && !has_functions {
            true => Product("Program", vec![list([]), Part::Term(term)]),
            false => Part::Term(term),
        },
    );
    printer.out.finish()
}

struct Constructors {
    language: Lang,
    names: ScalaConventions,
    out: Writer,
}

impl Constructors {
    fn write(&mut self, part: Part) {
        let (name, separator, parts) = match part {
            _ if self.out.is_full() => return,
            Part::Word(text) => {
                self.out.push(&text);
                return;
            }
            Part::Term(term) => return ensure_stack(|| self.write(self.term(term))),
            Part::Type(ty) if let Head::Forall(_) = ty.head() => {
                return ensure_stack(|| self.write_polymorphic(ty));
            }
            Part::Type(ty) => return ensure_stack(|| self.write(self.ty(ty))),
            Part::Entry(name, ty) => {
                self.out.push(name).push(" -> ");
                return self.write(Part::Type(ty));
            }
            Part::Sequence([]) => return,
            Part::Sequence([only]) => return self.write(Part::Term(only)),
            Part::Sequence([earlier @ .., last]) => (
                "Sequence",
                ",",
                vec![Part::Sequence(earlier), Part::Term(last)],
            ),
            Product(name, fields) => (name, ",", fields),
            Part::Collection(name, elements) => (name, ", ", elements),
        };
        self.out.push(self.names.constructors.of(name)).push("(");
        for (n, part) in parts.into_iter().enumerate() {
            self.out.push(if n > 0 { separator } else { "" });
            ensure_stack(|| self.write(part));
        }
        self.out.push(")");
    }

    fn write_polymorphic(&mut self, ty: &Ty) {
        let binds_one = self.language.has(Construct::TypeAbstractions);
        let names = ty.fresh_names(if binds_one { 1 } else { usize::MAX }, ty);
        let body = ty.opened(&names);
        self.write(match body.signature() {
            Some((params, result)) if !binds_one => Product(
                "ArrowT",
                vec![
                    list(names.iter().map(word)),
                    types(params),
                    Part::Type(result),
                ],
            ),
            _ => Product("PolyT", vec![word(&names[0]), Part::Type(&body)]),
        })
    }

    fn has(&self, construct: Construct) -> bool {
        self.language.has(construct)
    }

    fn takes_one_parameter(&self) -> bool {
        !self.language.has(Construct::SeveralParameters)
    }

    fn ty<'a>(&self, ty: &'a Ty) -> Part<'a> {
        match (ty.head(), ty.parts()) {
            (Head::Function, [parameter, result]) if self.takes_one_parameter() => {
                Product("ArrowT", vec![Part::Type(parameter), Part::Type(result)])
            }
            (Head::Function, [parameters @ .., result])
                if self.has(Construct::PolymorphicValues) =>
            {
                Product(
                    "ArrowT",
                    vec![list([]), types(parameters), Part::Type(result)],
                )
            }
            (Head::Function, [parameters @ .., result]) => {
                Product("ArrowT", vec![types(parameters), Part::Type(result)])
            }
            (Head::Record(names), parts) => {
                let entries = names
                    .iter()
                    .zip(parts)
                    .map(|(name, ty)| Part::Entry(name, ty));
                Product("RecordT", vec![Part::Collection("Map", entries.collect())])
            }
            (Head::Written(name), arguments) => match self.language.builtin_type(name) {
                Some(BuiltinType::Int) => word(self.names.number_type),
                Some(BuiltinType::Boolean) => word(self.names.boolean_type),
                Some(BuiltinType::String) => word("StrT"),
                Some(_) => word(format!("{name}T")),
                _ if self.has(Construct::Enums) && !self.has(Construct::TypeParameters) => {
                    Product("NameT", vec![word(name)])
                }
                _ if name.starts_with('\'') || self.has(Construct::TypeAbstractions) => {
                    Product("VarT", vec![variable_name(ty)])
                }
                _ => Product("AppT", vec![word(name), types(arguments)]),
            },
            _ => word("???"),
        }
    }

    fn term<'a>(&self, term: &'a Term) -> Part<'a> {
        let parts = term.parts();
        let part = |n: usize| Part::Term(&parts[n]);
        let rest = |from: usize| list(parts[from..].iter().map(Part::Term));
        let of_parts = |name| Product(name, parts.iter().map(Part::Term).collect());
        match term.kind() {
            Kind::Int(number) => Product(self.names.number, vec![word(number)]),
            Kind::Bool(truth) => Product(self.names.boolean, vec![word(truth)]),
            Kind::Unit => word(self.names.constructors.of("UnitE")),
            Kind::Str(units) => {
                let quoted = treadle_syntax::literal::quote(self.language, units.iter().copied());
                Product("Str", vec![word(&quoted[1..quoted.len() - 1])])
            }
            Kind::Nil => word("NilE"),
            Kind::Exit if parts.is_empty() => word("Exit"),
            Kind::Exit => of_parts("Exit"),
            kind if self.has(Construct::TypeParameters)
                && !self.has(Construct::PolymorphicValues)
                && let Some((name, arguments)) = as_name(kind) =>
            {
                Product("Id", vec![word(name), types(arguments)])
            }
            kind if let Some((name, _)) = as_name(kind) => Product("Id", vec![word(name)]),
            Kind::Binary(BinaryOp::Add) => of_parts("Add"),
            Kind::Binary(BinaryOp::Multiply) => of_parts("Mul"),
            Kind::Binary(BinaryOp::Divide) => of_parts("Div"),
            Kind::Binary(BinaryOp::Remainder) => of_parts("Mod"),
            Kind::Binary(BinaryOp::Equal) => of_parts("Eq"),
            Kind::Binary(BinaryOp::Less) => of_parts("Lt"),
            Kind::Binary(BinaryOp::Cons) => of_parts("ConsE"),
            Kind::Binary(BinaryOp::Concat) => of_parts("Concat"),
            Kind::Unary(UnaryOp::IsEmpty) => of_parts("Empty"),
            Kind::Unary(UnaryOp::NewBox) => of_parts("NewBox"),
            Kind::Unary(UnaryOp::GetBox) => of_parts("GetBox"),
            Kind::Binary(BinaryOp::SetBox) => of_parts("SetBox"),
            Kind::Unary(UnaryOp::Head) => of_parts("Head"),
            Kind::Unary(UnaryOp::Tail) => of_parts("Tail"),
            Kind::Unary(UnaryOp::Project(position)) => {
                Product("Proj", vec![part(0), word(position + 1)])
            }
            Kind::Unary(UnaryOp::Is(kind)) => {
                Product("Test", vec![part(0), word(format!("{}T", kind.name()))])
            }
            Kind::If => of_parts("If"),
            Kind::Capture(var) => Product("Vcc", vec![word(&var.name), part(0)]),
            Kind::Throw => of_parts("Throw"),
            Kind::Try => of_parts("Try"),
            Kind::Sequence => Part::Sequence(parts),
            Kind::Tuple => Product("TupleE", vec![rest(0)]),
            Kind::Record(names) => {
                let field = |(name, value)| Product("", vec![word(name), Part::Term(value)]);
                Product("Record", vec![list(names.iter().zip(parts).map(field))])
            }
            Kind::Field(name) => Product("Access", vec![part(0), word(name)]),
            Kind::Lambda(params) if let [Param::Type(variable)] = &params[..] => {
                Product("TypeAbs", vec![variable_name(variable), part(0)])
            }
            Kind::TypeApply(ty) => Product("TypeApp", vec![part(0), Part::Type(ty)]),
            Kind::Call if self.has(Construct::PolymorphicValues) => {
                let (callee, arguments) = parts[0].instantiated();
                Product("App", vec![Part::Term(callee), types(arguments), rest(1)])
            }
            Kind::Lambda(params) if self.takes_one_parameter() => {
                let fields = params.iter().flat_map(|param| self.parameter(param));
                Product("Fun", fields.chain([part(0)]).collect())
            }
            Kind::Lambda(params) => Product("Fun", vec![self.parameters(params), part(0)]),
            Kind::Call
                if self.has(Construct::FirstOrderFunctions)
                    && let Some((name, _)) = as_name(parts[0].kind()) =>
            {
                Product("App", vec![word(name), part(1)])
            }
            Kind::Call if self.takes_one_parameter() => of_parts("App"),
            Kind::Call => Product("App", vec![part(0), rest(1)]),
            Kind::Assign if let Some((name, _)) = as_name(parts[0].kind()) => {
                Product("Assign", vec![word(name), part(1)])
            }
            Kind::Match(_, patterns) => Product(
                "Match",
                vec![part(0), list(patterns.iter().zip(&parts[1..]).map(case))],
            ),
            Kind::Let(definitions, _) => self.definitions(definitions, parts),
            _ => word("???"),
        }
    }

    /// Its name, and its type in a typed language. Nothing for a type parameter.
    fn parameter<'a>(&self, param: &'a Param) -> Vec<Part<'a>> {
        match param {
            Param::Value(var, ty) if self.language.writes_types() => {
                vec![word(&var.name), required(ty)]
            }
            Param::Value(var, _) => vec![word(&var.name)],
            Param::Type(_) => Vec::new(),
        }
    }

    fn parameters<'a>(&self, params: &'a [Param]) -> Part<'a> {
        list(params.iter().filter_map(|param| {
            let mut fields = self.parameter(param);
            match fields.len() {
                0 | 1 => fields.pop(),
                _ => Some(self.with_type(fields)),
            }
        }))
    }

    /// A name and its type.
    fn with_type<'a>(&self, both: Vec<Part<'a>>) -> Part<'a> {
        Product(
            if self.has(Construct::Enums) {
                "Param"
            } else {
                ""
            },
            both,
        )
    }

    fn variants<'a>(&self, variants: &'a [Variant], labels: &'a [Vec<Name>]) -> Part<'a> {
        list(variants.iter().zip(labels).map(|((name, fields), labels)| {
            let field = |(label, ty)| self.with_type(vec![word(label), Part::Type(ty)]);
            let fields = match self.language.phrasing.fields_have_names {
                true => list(labels.iter().zip(fields).map(field)),
                false => types(fields),
            };
            Product("Variant", vec![word(name), fields])
        }))
    }

    fn definitions<'a>(&self, definitions: &'a [Definition], parts: &'a [Term]) -> Part<'a> {
        let has = |construct| self.language.has(construct);
        let mut parts = parts.iter().map(Part::Term);
        match definitions {
            [Definition::Val { pattern, .. }] if self.language.semantics.every_name_is_variable => {
                Product(
                    "Var",
                    [bound_name(pattern)].into_iter().chain(parts).collect(),
                )
            }
            [
                Definition::Val {
                    mutable,
                    pattern,
                    annotation,
                },
            ] => {
                let fields = [
                    has(Construct::Variables).then(|| word(mutable)),
                    Some(bound_name(pattern)),
                    has(Construct::ValAnnotations).then(|| optional(annotation)),
                ];
                Product("Val", fields.into_iter().flatten().chain(parts).collect())
            }
            [
                Definition::Fun {
                    name,
                    params,
                    result,
                    ..
                },
            ] if !self.language.semantics.neighbours_recurse => {
                let mut fields = vec![word(&name.name)];
                match self.takes_one_parameter() {
                    true => fields.extend(params.iter().flat_map(|param| self.parameter(param))),
                    false => fields.push(self.parameters(params)),
                }
                fields.extend(result.as_ref().map(Part::Type));
                fields.extend(parts);
                Product("Rec", fields)
            }
            [
                Definition::Data {
                    name,
                    variants,
                    labels,
                    ..
                },
            ] if !self.language.semantics.neighbours_recurse => {
                let fields = [word(name), self.variants(variants, labels)];
                Product("TypeDef", fields.into_iter().chain(parts).collect())
            }
            _ => {
                let mut next = || parts.next().unwrap_or(word("???"));
                let group = list(definitions.iter().map(|one| self.recursive(one, &mut next)));
                let name = if has(Construct::FirstOrderFunctions) {
                    "Program"
                } else if has(Construct::DataTypes) {
                    "RecBinds"
                } else {
                    "RecFuns"
                };
                Product(name, vec![group, next()])
            }
        }
    }

    /// One definition of a recursive group. `value` gives its right-hand side, if it has one.
    fn recursive<'a>(
        &self,
        definition: &'a Definition,
        value: &mut impl FnMut() -> Part<'a>,
    ) -> Part<'a> {
        match definition {
            Definition::Lazy(var, ty, _) => {
                Product("Lazy", vec![word(&var.name), required(ty), value()])
            }
            Definition::Fun {
                name,
                params,
                result,
                ..
            } if self.language.is_typed() => {
                let variables = list(params.iter().filter_map(|param| match param {
                    Param::Type(variable) => Some(variable_name(variable)),
                    Param::Value(..) => None,
                }));
                let (name, params) = (word(&name.name), self.parameters(params));
                Product(
                    "RecFun",
                    vec![name, variables, params, required(result), value()],
                )
            }
            Definition::Fun { name, params, .. } if self.takes_one_parameter() => {
                let fields = [word(&name.name)]
                    .into_iter()
                    .chain(self.parameter(&params[0]));
                Product("FunDef", fields.chain([value()]).collect())
            }
            Definition::Fun { name, params, .. } => Product(
                "FunDef",
                vec![word(&name.name), self.parameters(params), value()],
            ),
            Definition::Data {
                name,
                params,
                variants,
                labels,
                ..
            } => {
                let variables = list(params.iter().map(variable_name));
                Product(
                    "TypeDef",
                    vec![word(name), variables, self.variants(variants, labels)],
                )
            }
            Definition::Val { .. } | Definition::Alias { .. } => word("???"),
        }
    }
}

/// To the course's parser, a constructor and a library's function are names like any other.
fn as_name(kind: &Kind) -> Option<(&Name, &[Ty])> {
    match kind {
        Kind::Var(Var { name, .. }, types)
        | Kind::Global(Global { name, .. }, types)
        | Kind::Construct(Constructor { name, types, .. }) => Some((name, types)),
        _ => None,
    }
}

fn case<'a>((pattern, body): (&Rc<Pattern>, &'a Term)) -> Part<'a> {
    let Pattern::Variant(variant, fields) = &**pattern else {
        return word("???");
    };
    Product(
        "Case",
        vec![
            word(&variant.name),
            list(fields.iter().map(|field| bound_name(field))),
            Part::Term(body),
        ],
    )
}
