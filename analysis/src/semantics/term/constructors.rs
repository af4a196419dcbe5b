//! A desugared term as Scala prints the course's own tree: `App(Id(f),List(IntE(1), IntE(2)))`.

use super::*;
use crate::hir::ValueKind;
use crate::names::Writer;
use crate::types::Head;
use treadle_syntax::Language::{self, Fabric, Stfae};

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

/// `language` is FABRIC, FIBER or STFAE.
pub fn in_constructors(language: Language, term: &Term, limit: usize) -> String {
    let mut printer = Constructors {
        language,
        out: Writer::new(limit),
    };
    printer.write(Part::Term(term));
    printer.out.finish()
}

struct Constructors {
    language: Language,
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
            Part::Term(term) => return deep(|| self.write(self.term(term))),
            Part::Type(ty) => return deep(|| self.write(self.ty(ty))),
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
        self.out.push(name).push("(");
        for (n, part) in parts.into_iter().enumerate() {
            self.out.push(if n > 0 { separator } else { "" });
            deep(|| self.write(part));
        }
        self.out.push(")");
    }

    fn ty<'a>(&self, ty: &'a Ty) -> Part<'a> {
        match (ty.head(), ty.parts(), self.language) {
            (Head::Function, [parameter, result], Stfae) => {
                Product("ArrowT", vec![Part::Type(parameter), Part::Type(result)])
            }
            (Head::Function, [parameters @ .., result], _) => {
                Product("ArrowT", vec![types(parameters), Part::Type(result)])
            }
            (Head::Record(names), parts, _) => {
                let entries = names
                    .iter()
                    .zip(parts)
                    .map(|(name, ty)| Part::Entry(name, ty));
                Product("RecordT", vec![Part::Collection("Map", entries.collect())])
            }
            (Head::Written(name), arguments, language) => match (&**name, language) {
                ("Number", Stfae) => word("NumT"),
                (_, Stfae) | ("Int" | "Boolean" | "Unit", _) => word(format!("{name}T")),
                _ if name.starts_with('\'') => Product("VarT", vec![variable_name(ty)]),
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
        match (term.kind(), self.language) {
            (Kind::Int(number), Stfae) => Product("Num", vec![word(number)]),
            (Kind::Int(number), _) => Product("IntE", vec![word(number)]),
            (Kind::Bool(truth), _) => Product("BooleanE", vec![word(truth)]),
            (Kind::Unit, _) => word("UnitE"),
            (Kind::Nil, _) => word("NilE"),
            (Kind::Exit, _) => word("Exit"),
            (kind, Fabric) if let Some((name, arguments)) = as_name(kind) => {
                Product("Id", vec![word(name), types(arguments)])
            }
            (kind, _) if let Some((name, _)) = as_name(kind) => Product("Id", vec![word(name)]),
            (Kind::Binary(BinaryOp::Add), _) => of_parts("Add"),
            (Kind::Binary(BinaryOp::Multiply), _) => of_parts("Mul"),
            (Kind::Binary(BinaryOp::Divide), _) => of_parts("Div"),
            (Kind::Binary(BinaryOp::Remainder), _) => of_parts("Mod"),
            (Kind::Binary(BinaryOp::Equal), _) => of_parts("Eq"),
            (Kind::Binary(BinaryOp::Less), _) => of_parts("Lt"),
            (Kind::Binary(BinaryOp::Cons), _) => of_parts("ConsE"),
            (Kind::Unary(UnaryOp::IsEmpty), _) => of_parts("Empty"),
            (Kind::Unary(UnaryOp::Head), _) => of_parts("Head"),
            (Kind::Unary(UnaryOp::Tail), _) => of_parts("Tail"),
            (Kind::Unary(UnaryOp::Project(position)), _) => {
                Product("Proj", vec![part(0), word(position + 1)])
            }
            (Kind::Unary(UnaryOp::Is(kind)), _) => {
                Product("Test", vec![part(0), word(kind_name(*kind))])
            }
            (Kind::If, _) => of_parts("If"),
            (Kind::Sequence, _) => Part::Sequence(parts),
            (Kind::Tuple, _) => Product("TupleE", vec![rest(0)]),
            (Kind::Record(names), _) => {
                let field = |(name, value)| Product("", vec![word(name), Part::Term(value)]);
                Product("Record", vec![list(names.iter().zip(parts).map(field))])
            }
            (Kind::Field(name), _) => Product("Access", vec![part(0), word(name)]),
            (Kind::Lambda(params), Stfae) if let [Param::Value(var, ty)] = &params[..] => {
                Product("Fun", vec![word(&var.name), required(ty), part(0)])
            }
            (Kind::Lambda(params), _) => Product("Fun", vec![self.parameters(params), part(0)]),
            (Kind::Call, Stfae) => of_parts("App"),
            (Kind::Call, _) => Product("App", vec![part(0), rest(1)]),
            (Kind::Assign, _) if let Some((name, _)) = as_name(parts[0].kind()) => {
                Product("Assign", vec![word(name), part(1)])
            }
            (Kind::Match(_, patterns), _) => Product(
                "Match",
                vec![part(0), list(patterns.iter().zip(&parts[1..]).map(case))],
            ),
            (Kind::Let(definitions, _), _) => self.definitions(definitions, parts),
            _ => word("???"),
        }
    }

    fn parameters<'a>(&self, params: &'a [Param]) -> Part<'a> {
        list(
            params
                .iter()
                .filter_map(|param| match (param, self.language) {
                    (Param::Value(var, ty), Fabric) => {
                        Some(Product("", vec![word(&var.name), required(ty)]))
                    }
                    (Param::Value(var, _), _) => Some(word(&var.name)),
                    (Param::Type(_), _) => None,
                }),
        )
    }

    fn definitions<'a>(&self, definitions: &'a [Definition], parts: &'a [Term]) -> Part<'a> {
        let mut parts = parts.iter().map(Part::Term);
        let mut next = || parts.next().unwrap_or(word("???"));
        if let [
            Definition::Val {
                mutable,
                pattern,
                annotation,
            },
        ] = definitions
        {
            let name = bound_name(pattern);
            return Product(
                "Val",
                match self.language {
                    Fabric => vec![word(mutable), name, optional(annotation), next(), next()],
                    Stfae => vec![name, optional(annotation), next(), next()],
                    _ => vec![name, next(), next()],
                },
            );
        }
        let each = list(
            definitions
                .iter()
                .map(|definition| match (definition, self.language) {
                    (Definition::Lazy(var, ty), _) => {
                        Product("Lazy", vec![word(&var.name), required(ty), next()])
                    }
                    (
                        Definition::Fun {
                            name,
                            params,
                            result,
                        },
                        Fabric,
                    ) => {
                        let variables = list(params.iter().filter_map(|param| match param {
                            Param::Type(variable) => Some(variable_name(variable)),
                            Param::Value(..) => None,
                        }));
                        Product(
                            "RecFun",
                            vec![
                                word(&name.name),
                                variables,
                                self.parameters(params),
                                required(result),
                                next(),
                            ],
                        )
                    }
                    (Definition::Fun { name, params, .. }, _) => Product(
                        "FunDef",
                        vec![word(&name.name), self.parameters(params), next()],
                    ),
                    (
                        Definition::Data {
                            name,
                            params,
                            variants,
                        },
                        _,
                    ) => {
                        let variants = variants.iter().map(|(name, fields)| {
                            Product("Variant", vec![word(name), types(fields)])
                        });
                        Product(
                            "TypeDef",
                            vec![
                                word(name),
                                list(params.iter().map(variable_name)),
                                list(variants),
                            ],
                        )
                    }
                    (Definition::Val { .. } | Definition::Alias { .. }, _) => word("???"),
                }),
        );
        Product(
            if self.language == Fabric {
                "RecBinds"
            } else {
                "RecFuns"
            },
            vec![each, next()],
        )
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

fn kind_name(kind: ValueKind) -> &'static str {
    match kind {
        ValueKind::Int => "IntT",
        ValueKind::Boolean => "BooleanT",
        ValueKind::Tuple => "TupleT",
        ValueKind::List => "ListT",
        ValueKind::Function => "FunctionT",
    }
}
