//! Random programs that are well-typed and that end. Names come from a small pool, so shadowing is
//! common.

use fastrand::Rng;
use treadle_syntax::Language::{self, *};

#[derive(Clone, PartialEq)]
enum Type {
    Int,
    Bool,
    Unit,
    Str,
    Top,
    Function(Vec<Type>, Box<Type>),
    Pair(Box<[Type; 2]>),
    Sum(Box<[Type; 2]>),
    List(Box<Type>),
    Record(Vec<Type>),
}
use Type::*;

struct Generator {
    language: Language,
    rng: Rng,
    /// Each name in scope, innermost last, with whether it is a `var`.
    scope: Vec<(&'static str, Type, bool)>,
    local_types: usize,
}

pub fn program(language: Language, seed: u64) -> String {
    let mut g = Generator {
        language,
        rng: Rng::with_seed(seed),
        scope: Vec::new(),
        local_types: 0,
    };
    // Results that the stepper and the machine print alike.
    let result = match language {
        Fabric => Int,
        LangF => g.rng.choice([Int, Bool, Str]).unwrap(),
        Fiber => Pair(Box::new([Int, List(Box::new(Bool))])),
        Stfae => Record(vec![Int, Record(vec![Int])]),
        Pcf => Pair(Box::new([Int, Sum(Box::new([Unit, Int]))])),
    };
    let first = g.ty(1);
    let value = g.expr(&first, 2);
    let rest = g.with("a", &first, false, &result, 4);
    match language {
        Fabric => format!(
            "var log = 0;\ndef same['T](x: 'T): 'T = x;\nval a = {value};\n{rest} * 1000 + log"
        ),
        Fiber | Stfae => format!("val a = {value};\n{rest}"),
        Pcf if seed.is_multiple_of(2) => format!("let val a = {value} in {rest} end"),
        Pcf => format!("step (fn (a : {}) {rest}) {value}; eval;", g.write(&first)),
        LangF => format!(
            "datatype List ['a] = Nil | Cons {{'a, List ['a]}}\ntype Same = ['a] -> 'a -> 'a\nval same : Same = fn ['b] (x : 'b) => x\nval a = {value}\n; {rest}"
        ),
    }
}

impl Generator {
    fn ty(&mut self, depth: u32) -> Type {
        let language = self.language;
        let inner = depth.saturating_sub(1);
        match (self.rng.u8(..if depth == 0 { 4 } else { 8 }), language) {
            (1, Fabric | Fiber | LangF) => Bool,
            (2, Fabric | Pcf | LangF) => Unit,
            (2, Stfae) => Top,
            (3, LangF) => Str,
            (4 | 5, _) => {
                let count = if matches!(language, Fabric | Fiber) {
                    self.rng.usize(..6)
                } else {
                    1
                };
                Function(
                    (0..count).map(|_| self.ty(inner)).collect(),
                    Box::new(self.ty(inner)),
                )
            }
            (6, Fiber | Pcf) => Pair(Box::new([self.ty(inner), self.ty(inner)])),
            (7, Pcf) => Sum(Box::new([self.ty(inner), self.ty(inner)])),
            (6 | 7, Stfae) => Record((0..self.rng.usize(..4)).map(|_| self.ty(inner)).collect()),
            (6 | 7, _) => List(Box::new(self.ty(inner))),
            _ => Int,
        }
    }

    fn write(&self, ty: &Type) -> String {
        let all = |types: &[Type]| types.iter().map(|ty| self.write(ty)).collect::<Vec<_>>();
        match (ty, self.language) {
            (Int, language) => ["Int", "", "Number", "nat", "Integer"][language as usize].into(),
            (Bool, language) => if language == LangF { "Bool" } else { "Boolean" }.into(),
            (Unit, language) => if language == Pcf { "unit" } else { "Unit" }.into(),
            (Str, _) => "String".into(),
            (Top, _) => "Top".into(),
            (Function(params, result), Pcf | LangF) => {
                format!("({} -> {})", self.write(&params[0]), self.write(result))
            }
            (Function(params, result), _) => {
                format!("(({}) => {})", all(params).join(", "), self.write(result))
            }
            (Pair(sides), _) => format!("({})", all(&**sides).join(" * ")),
            (Sum(sides), _) => format!("({})", all(&**sides).join(" + ")),
            (List(element), _) => format!("List[{}]", self.write(element)),
            (Record(fields), _) => format!(
                "{{{}}}",
                all(fields)
                    .iter()
                    .enumerate()
                    .map(|(n, ty)| format!("f{n}: {ty}"))
                    .collect::<Vec<_>>()
                    .join(", ")
            ),
        }
    }

    fn annotation(&self, ty: &Type) -> String {
        if self.language == Fiber {
            String::new()
        } else {
            format!(" : {}", self.write(ty))
        }
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        self.rng.choice(choices).unwrap()
    }

    fn with(
        &mut self,
        name: &'static str,
        bound: &Type,
        mutable: bool,
        ty: &Type,
        depth: u32,
    ) -> String {
        self.with_all(&[(name, bound.clone(), mutable)], ty, depth)
    }

    fn with_all(&mut self, names: &[(&'static str, Type, bool)], ty: &Type, depth: u32) -> String {
        self.scope.extend_from_slice(names);
        let body = self.expr(ty, depth);
        self.scope.truncate(self.scope.len() - names.len());
        body
    }

    fn visible(&self) -> Vec<(&'static str, Type, bool)> {
        self.scope
            .iter()
            .enumerate()
            .filter(|(n, (name, ..))| !self.scope[n + 1..].iter().any(|later| later.0 == *name))
            .map(|(_, entry)| entry.clone())
            .collect()
    }

    fn expr(&mut self, ty: &Type, depth: u32) -> String {
        let names: Vec<_> = self
            .visible()
            .into_iter()
            .filter(|(_, known, _)| known == ty)
            .collect();
        match self.rng.u8(..10) {
            roll if (roll < 2 || depth == 0 && roll < 8) && !names.is_empty() => {
                self.rng.choice(names).unwrap().0.into()
            }
            roll if depth == 0 || roll < 4 => format!("({})", self.introduce(ty, depth)),
            _ => format!("({})", self.eliminate(ty, depth - 1)),
        }
    }

    fn number(&mut self) -> String {
        match self.language {
            Pcf => self.pick(&["z", "s z", "s s s z"]),
            LangF => self.pick(&["0", "1", "2", "7", "~3", "8", "1073741823", "~1073741824"]),
            _ => self.pick(&[
                "0",
                "1",
                "2",
                "7",
                "-3",
                "8",
                "-4",
                "1073741823",
                "4611686018427387903",
                "-4611686018427387904",
            ]),
        }
        .into()
    }

    fn introduce(&mut self, ty: &Type, depth: u32) -> String {
        let language = self.language;
        let d = depth.saturating_sub(1);
        let leaf = depth == 0;
        match (ty, language) {
            (Int, _) if leaf => self.number(),
            (Int, Pcf) => format!("s {}", self.expr(ty, d)),
            (Int, Stfae) => format!(
                "{} {} {}",
                self.expr(ty, d),
                self.pick(&["+", "*"]),
                self.expr(ty, d)
            ),
            (Int, _) => match self.rng.u8(..8) {
                0 => format!(
                    "{} {}",
                    if language == LangF { "~" } else { "-" },
                    self.expr(ty, d)
                ),
                1 if language == LangF => format!(
                    "{} {}",
                    self.pick(&["size", "argc Unit + size", "(fn (t : String) => sub t 0)"]),
                    self.expr(&Str, d)
                ),
                1 | 2 => {
                    format!(
                        "{} {} {}",
                        self.expr(ty, d),
                        self.pick(&["/", "%"]),
                        self.pick(&["1", "2", "3", "8"])
                    )
                }
                _ => format!(
                    "{} {} {}",
                    self.expr(ty, d),
                    self.pick(&["+", "+", "-", "-", "*", "*", "/", "%"]),
                    self.expr(ty, d)
                ),
            },
            (Bool, LangF) if leaf => self.pick(&["True", "False"]).into(),
            (Bool, _) if leaf => self.pick(&["true", "false"]).into(),
            (Bool, _) => match self.rng.u8(..5) {
                0 => format!(
                    "{} {} {}",
                    self.expr(ty, d),
                    self.pick(if language == LangF {
                        &["andalso", "orelse"]
                    } else {
                        &["&&", "||"]
                    }),
                    self.expr(ty, d)
                ),
                1 if language != LangF => format!("!{}", self.expr(ty, d)),
                2 if language == Fiber => {
                    let any = self.ty(1);
                    format!(
                        "{}.isInstanceOf[{}]",
                        self.expr(&any, d),
                        self.pick(&["Int", "Boolean", "Tuple", "List", "Function"])
                    )
                }
                _ => format!(
                    "{} {} {}",
                    self.expr(&Int, d),
                    self.pick(&[
                        "==",
                        if language == LangF { "<>" } else { "!=" },
                        "<",
                        "<=",
                        ">",
                        ">="
                    ]),
                    self.expr(&Int, d)
                ),
            },
            (Unit, Pcf) => "<>".into(),
            (Unit, LangF) => {
                if leaf {
                    "Unit".into()
                } else {
                    format!("print {}", self.expr(&Str, d))
                }
            }
            (Unit, _) if leaf => self.pick(&["()", "log = log * 3 + 1"]).into(),
            (Unit, _) => match self.visible().into_iter().rfind(|(.., mutable)| *mutable) {
                Some((name, ty, _)) => format!("{name} = {}", self.expr(&ty, d)),
                None => format!(
                    "if ({}) log = log * 7 + {}",
                    self.expr(&Bool, d),
                    self.expr(&Int, d)
                ),
            },
            (Str, _) => {
                if leaf {
                    self.pick(&["\"x\"", "\"a\\n\"", "arg 1"]).into()
                } else {
                    format!("{} ^ {}", self.expr(ty, d), self.expr(ty, d))
                }
            }
            (Top, _) => format!("val t: Top = {}; t", self.expr(&Int, d)),
            (Function(params, result), _) => {
                let names: Vec<_> = ["a", "b", "c", "d", "e"]
                    .into_iter()
                    .zip(params.iter().cloned())
                    .map(|(name, ty)| (name, ty, false))
                    .collect();
                let list = names
                    .iter()
                    .map(|(name, ty, _)| format!("{name}{}", self.annotation(ty)))
                    .collect::<Vec<_>>()
                    .join(", ");
                let body = self.with_all(&names, result, d);
                match language {
                    Pcf => format!("fn ({list}) {body}"),
                    LangF => format!("fn ({list}) => {body}"),
                    _ => format!("({list}) => {body}"),
                }
            }
            (Pair(sides), Pcf) => {
                format!("<{}, {}>", self.expr(&sides[0], d), self.expr(&sides[1], d))
            }
            (Pair(sides), _) => {
                format!("({}, {})", self.expr(&sides[0], d), self.expr(&sides[1], d))
            }
            (Sum(sides), _) => {
                let side = self.rng.usize(..2);
                format!(
                    "{}[{}, {}] {}",
                    ["inl", "inr"][side],
                    self.write(&sides[0]),
                    self.write(&sides[1]),
                    self.expr(&sides[side], d)
                )
            }
            (List(_), Fiber) if leaf => "Nil".into(),
            (List(element), Fiber) => format!("{} :: {}", self.expr(element, d), self.expr(ty, d)),
            (List(element), _) if leaf => format!("Nil[{}]", self.write(element)),
            (List(element), LangF) => {
                format!(
                    "Cons [{}] {{{}, {}}}",
                    self.write(element),
                    self.expr(element, d),
                    self.expr(ty, d)
                )
            }
            (List(element), _) => {
                format!(
                    "Cons[{}]({}, {})",
                    self.write(element),
                    self.expr(element, d),
                    self.expr(ty, d)
                )
            }
            (Record(fields), _) => {
                let mut written: Vec<String> = fields
                    .iter()
                    .enumerate()
                    .map(|(n, field)| format!("f{n} = {}", self.expr(field, d)))
                    .collect();
                written.extend(self.rng.bool().then(|| "extra = 1".into()));
                self.rng.shuffle(&mut written);
                format!("val r: {} = {{{}}}; r", self.write(ty), written.join(", "))
            }
        }
    }

    fn eliminate(&mut self, ty: &Type, d: u32) -> String {
        let language = self.language;
        let name = self.pick(&["a", "b", "c"]);
        let other = self.ty(1);
        let written = self.write(ty);
        let list = List(Box::new(other.clone()));
        match (self.rng.u8(..12), language) {
            (0 | 1, _) => {
                let mutable = language == Fabric && self.rng.bool();
                let annotation = if language != Pcf && self.rng.bool() {
                    self.annotation(&other)
                } else {
                    String::new()
                };
                let value = self.expr(&other, d);
                let body = self.with(name, &other, mutable, ty, d);
                match language {
                    Pcf | LangF => format!("let val {name}{annotation} = {value} in {body} end"),
                    _ => format!(
                        "{{ {} {name}{annotation} = {value}; {body} }}",
                        if mutable { "var" } else { "val" }
                    ),
                }
            }
            (2, _) => {
                let params: Vec<Type> = (0..if matches!(language, Fabric | Fiber) {
                    self.rng.usize(..6)
                } else {
                    1
                })
                    .map(|_| self.ty(1))
                    .collect();
                let args: Vec<String> = params
                    .iter()
                    .map(|param| self.expr(param, d.min(1)))
                    .collect();
                format!(
                    "{}({})",
                    self.expr(&Function(params, Box::new(ty.clone())), d),
                    args.join(", ")
                )
            }
            (_, Stfae) if self.rng.u8(..60) == 0 => {
                format!("val never: {written} = ((b: Bot) => b)(exit); never")
            }
            (_, Stfae) => format!("{}.f1", self.expr(&Record(vec![other, ty.clone()]), d)),
            (3 | 4, _) => self.recursion(ty, &other, d),
            (5, Pcf) => format!(
                "ifz {} {{ z => {} | s {name} => {} }}",
                self.expr(&Int, d),
                self.expr(ty, d),
                self.with(name, &Int, false, ty, d)
            ),
            (5, LangF) => format!(
                "if {} then {} else {}",
                self.expr(&Bool, d),
                self.expr(ty, d),
                self.expr(ty, d)
            ),
            (5, _) => format!(
                "if ({}) {} else {}",
                self.expr(&Bool, d),
                self.expr(ty, d),
                self.expr(ty, d)
            ),
            (6, Pcf) => format!("{}.l", self.expr(&Pair(Box::new([ty.clone(), other])), d)),
            (7, Pcf) => format!("{}.r", self.expr(&Pair(Box::new([other, ty.clone()])), d)),
            (8, Pcf) => format!(
                "case {} {{ inl a => {} | inr (b) => {} }}",
                self.expr(&Sum(Box::new([other.clone(), Int])), d),
                self.with("a", &other, false, ty, d),
                self.with("b", &Int, false, ty, d)
            ),
            (9, Pcf) => format!(
                "case inl[{written}, void] (fix w : {written} is {}) {{ inl w => w | inr v => abort[{written}] v }}",
                self.expr(ty, d)
            ),
            (_, Pcf) => {
                let matched = self.expr(
                    &Pair(Box::new([Int, Sum(Box::new([other.clone(), Unit]))])),
                    d,
                );
                let last = self.pick(&["_", "_", "_", "<z, _>"]);
                format!(
                    "match {matched} {{ <s s a, inr <>> => {} | <_, inl b> => {} | {last} => {} }}",
                    self.with("a", &Int, false, ty, d),
                    self.with("b", &other, false, ty, d),
                    self.expr(ty, d)
                )
            }
            (6 | 7, _) => {
                let fields = [("a", other.clone(), false), ("b", list.clone(), false)];
                let matched = self.expr(&list, d);
                let empty = self.expr(ty, d);
                let full = self.with_all(&fields, ty, d);
                let element = self.write(&other);
                match language {
                    Fabric => format!(
                        "{matched} match {{ case Nil => {empty} case Cons(a, b) => {full} }}"
                    ),
                    LangF => format!(
                        "case {matched} of Cons [{element}] {{a, b}} => {full} | _ => {empty} end"
                    ),
                    _ => format!(
                        "val l = {matched}; if (l.isEmpty || !l.nonEmpty) {empty} else val (a, b) = (l.head, l.tail); {full}"
                    ),
                }
            }
            (_, Fiber) if self.rng.u8(..20) == 0 => {
                format!(
                    "{}{}",
                    self.expr(&other, d),
                    self.pick(&[".head", "._2", "(1)", " + 1", " :: 1"])
                )
            }
            (_, Fiber) => format!("{}._2", self.expr(&Pair(Box::new([other, ty.clone()])), d)),
            (8, Fabric) => format!(
                "{{ {}; same[{written}]({}) }}",
                self.expr(&Unit, d),
                self.expr(ty, d)
            ),
            (8, _) => format!(
                "{}; same [{written}] {} : {written}",
                self.expr(&Unit, d),
                self.expr(ty, d)
            ),
            (9, Fabric) => format!(
                "lazy val w: {} = {}; {}",
                self.write(&other),
                self.without("w", &other, d),
                self.with("w", &other, false, ty, d)
            ),
            (10, Fabric) => format!(
                "\"{}\"<{}, {}>",
                self.pick(&["", "a", "é😀"]),
                self.expr(&Function(vec![Int, ty.clone()], Box::new(ty.clone())), d),
                self.expr(ty, d)
            ),
            (_, Fabric) => {
                self.local_types += 1;
                let n = self.local_types;
                let made = self.pick(&["A", "B(1)", "C(1, 2, 3, 4)", "D"]);
                format!(
                    "type T{n} {{ case A case B(Int) case C(Int, Int, Int, Int) case D }} {made} match {{ case D => {} case C(_, a, _, b) => {} case A => {} case B(a) => {} }}",
                    self.expr(ty, 0),
                    self.with_all(&[("a", Int, false), ("b", Int, false)], ty, d),
                    self.expr(ty, 0),
                    self.with("a", &Int, false, ty, d)
                )
            }
            _ => format!(
                "case {} of True => {} | False => {} end",
                self.expr(&Bool, d),
                self.expr(ty, d),
                if self.rng.u8(..9) == 0 {
                    format!("fail [{written}] \"no\"")
                } else {
                    self.expr(ty, d)
                }
            ),
        }
    }

    /// An expression that does not mention `name`.
    fn without(&mut self, name: &'static str, ty: &Type, depth: u32) -> String {
        self.with(name, &Record(Vec::new()), false, ty, depth)
    }

    /// A loop of a few rounds, whose two accumulators change places, through one function or two.
    fn recursion(&mut self, ty: &Type, other: &Type, d: u32) -> String {
        let names = [
            ("n", Int, false),
            ("p", ty.clone(), false),
            ("q", ty.clone(), false),
            ("o", other.clone(), false),
        ];
        let next = self.with_all(&names, ty, d);
        let seed = self.expr(ty, d);
        let extra = self.expr(other, 0);
        let t = self.annotation(ty);
        let o = self.annotation(other);
        let partner = self.pick(&["go", "back"]);
        let n = self.annotation(&Int);
        let written = self.write(ty);
        let turn = if self.rng.bool() {
            [next.as_str(), "p"]
        } else {
            ["q", if self.rng.bool() { "p" } else { &next }]
        };
        let [first, second] = turn;
        match self.language {
            Pcf => format!(
                "let val start = {seed} in (fix go : nat -> {written} -> {written} -> {} -> {written} is fn (m{n}) fn (p{t}) fn (q{t}) fn (o{o}) ifz m {{ z => p | s n => go n {first} {second} o }}) (s s z) start start {extra} end",
                self.write(other)
            ),
            LangF => format!(
                "let val start = {seed} val more = {extra} fun go (n{n}) (p{t}) (q{t}) (o{o}){t} = if n <= 0 then p else {partner} (n - 1) {first} {second} o and back (n{n}) (p{t}) (q{t}) (o{o}){t} = go n q p o in go 3 start start more end"
            ),
            _ => format!(
                "val start = {seed}; val more = {extra}; def go(n{n}, p{t}, q{t}, o{o}){t} = if (n <= 0) p else {partner}(n - 1, {first}, {second}, o); def back(n{n}, p{t}, q{t}, o{o}){t} = go(n, q, p, o); go(3, start, start, more)"
            ),
        }
    }
}
