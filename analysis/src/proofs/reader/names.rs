//! The names under `where`. A name may stand for a thing of any sort, and its use says which, so a
//! definition is read once for each sort that is asked of it.
//!
//! A name that cannot be read gets one error, and is a blank wherever it is used.

use super::{Problem, Read, Reader, Stage, Unreadable, furthest};
use crate::base::Name;
use crate::derivation::objects::{Env, Id, Store, Value};
use crate::derivation::phrase::{Code as Piece, Part};
use crate::proofs::outline::Tokens;
use crate::proofs::signs::has_machine;
use crate::proofs::tokens::{TokenKind, ascii_spellings, plain_name};
use crate::term::{Kind, Term, Var};
use crate::types::Ty;
use rustc_hash::FxHashMap;
use treadle_syntax::description::Construct;
use treadle_syntax::{Code, Diagnostic};

/// The most tokens that a name may come to, once the names in it are written out. Environments and
/// stores count as one, since every closure repeats the environment before it.
const MOST_EXPANDED_TOKENS: usize = 1_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Sort {
    Term,
    Value,
    Type,
    TypeEnv,
    ValueEnv,
    FunctionEnv,
    /// Or a solution.
    Store,
    Definition,
    Variants,
    Cases,
    Pattern,
    TypeArguments,
    Substitution,
    /// A machine's continuation, its stack and its handler.
    Tasks,
    Stack,
    Handler,
}

impl Sort {
    const ALL: [Self; 16] = [
        Self::Term,
        Self::Value,
        Self::Type,
        Self::TypeEnv,
        Self::ValueEnv,
        Self::FunctionEnv,
        Self::Store,
        Self::Definition,
        Self::Variants,
        Self::Cases,
        Self::Pattern,
        Self::TypeArguments,
        Self::Substitution,
        Self::Tasks,
        Self::Stack,
        Self::Handler,
    ];

    /// What a name is likely to stand for, by the handouts' letters.
    fn suggested_by(name: &str) -> Self {
        match name.chars().next() {
            Some('Γ' | 'G') => Self::TypeEnv,
            Some('σ' | 's') => Self::ValueEnv,
            Some('Λ' | 'L') => Self::FunctionEnv,
            Some('M' | 'ψ' | 'p') => Self::Store,
            Some('τ' | 't' | 'T') => Self::Type,
            Some('v') => Self::Value,
            Some('κ' | 'k') => Self::Tasks,
            Some('S') => Self::Stack,
            Some('H') => Self::Handler,
            _ => Self::Term,
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Term => "an expression",
            Self::Value => "a value",
            Self::Type => "a type",
            Self::TypeEnv => "an environment of types, such as `[x : τ]`",
            Self::ValueEnv => "an environment of values, such as `[x ↦ v]`",
            Self::FunctionEnv => "an environment of functions, such as `[f ↦ (def f(x) = e)]`",
            Self::Store => "a store",
            Self::Definition => "a definition",
            Self::Variants => "a list of variants",
            Self::Cases => "a list of cases",
            Self::Pattern => "a pattern",
            Self::TypeArguments | Self::Substitution => "a substitution",
            Self::Tasks => "a continuation, which ends in `□` (or `[]`)",
            Self::Stack => "a stack, which ends in `■` (or `#`)",
            Self::Handler => "a handler, such as `·` (or `.`)",
        }
    }
}

#[derive(Clone)]
pub enum Meaning {
    Term(Term),
    Value(Id),
    Type(Ty),
    Env(Env),
    Store(Store),
    Code(Piece),
    TypeArguments(Vec<(Name, Ty)>),
    Substitution(Vec<(Var, Term)>),
    OfMachine(Id),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Unread,
    Reading,
    Readable,
    Broken,
}

struct Entry {
    /// The token that declares it.
    name: usize,
    body: Tokens,
    status: Status,
    /// Whether a blank or a broken name is anywhere in what it stands for.
    is_open: bool,
    size: usize,
    is_used_as_term: bool,
}

#[derive(Default)]
pub struct Names {
    entries: Vec<Entry>,
    by_plain_name: FxHashMap<String, usize>,
    /// For each token, the entry that it may be the name of.
    mentions: Vec<Option<u32>>,
    meanings: FxHashMap<(usize, Sort, Stage), Read<Meaning>>,
    /// The entry that is being read, and how many tokens the names in it have added so far.
    current: Option<usize>,
    added_size: usize,
    /// Each environment of a closure that awaits its name: with that token, and the entry it is in.
    awaited: Vec<(Env, usize, usize)>,
    /// Each environment and store that has a name, with that name's entry.
    objects: Vec<(usize, Part, usize)>,
    errors: Vec<Diagnostic>,
    /// How many extensions each environment is made of.
    pub lengths: FxHashMap<usize, usize>,
    /// The entries whose names have been read as variables of the program.
    pub variables: Vec<usize>,
}

impl<'a> Reader<'a> {
    pub(super) fn read_names(&mut self) {
        let outline = self.outline;
        for definition in &outline.definitions {
            if !self.declare(definition.name, definition.body.clone()) {
                let range = outline.tokens[definition.name].range;
                let message = format!("`{}` is defined twice", &outline.text[range]);
                (self.names.errors).push(Diagnostic::error(Code::UnusableName, range, message));
            }
        }
        // On paper, the premise `σ′ = σ[f ↦ …]` is itself what defines `σ′`.
        for Tokens { start, end } in outline.lines.iter().map(|line| line.tokens.clone()) {
            if let [name, equals, .., last] = &outline.tokens[start..end]
                && name.is_word()
                && (equals.text, last.text) == ("=", "]")
            {
                self.declare(start, start + 2..end);
            }
        }
        for (entry, Entry { name, .. }) in self.names.entries.iter().enumerate() {
            for spelling in ascii_spellings(&plain_name(outline.tokens[*name].text)) {
                self.names.by_plain_name.entry(spelling).or_insert(entry);
            }
        }
        let table = &self.names.by_plain_name;
        self.names.mentions = (outline.tokens.iter())
            .map(|token| match token.is_word() && !table.is_empty() {
                true => table.get(&plain_name(token.text)).map(|it| *it as u32),
                false => None,
            })
            .collect();
        for entry in 0..self.names.entries.len() {
            self.settle(entry);
        }
        self.fill_awaited();
        self.find_open_names();
    }

    /// Returns whether the name is new.
    fn declare(&mut self, name: usize, body: Tokens) -> bool {
        let names = &mut self.names;
        let plain = plain_name(self.outline.tokens[name].text);
        let entry = *(names.by_plain_name.entry(plain)).or_insert(names.entries.len());
        let is_new = entry == names.entries.len();
        names.entries.extend(is_new.then_some(Entry {
            name,
            body,
            status: Status::Unread,
            is_open: false,
            size: 0,
            is_used_as_term: false,
        }));
        is_new
    }

    /// Finds whether the definition can be read as a thing of any sort.
    fn settle(&mut self, entry: usize) {
        if self.names.entries[entry].status != Status::Unread {
            return;
        }
        self.names.entries[entry].status = Status::Reading;
        let name = self.outline.tokens[self.names.entries[entry].name].text;
        let mut failure = None;
        for sort in [Sort::suggested_by(name)].into_iter().chain(Sort::ALL) {
            match self.meaning(entry, sort, Stage::Running) {
                Ok(_) => return self.names.entries[entry].status = Status::Readable,
                Err(unreadable) if matches!(unreadable.problem, Problem::Endless(_)) => {
                    return self.mark_broken(entry, Some(unreadable));
                }
                Err(unreadable) => failure = Some(furthest(failure, unreadable)),
            }
        }
        self.mark_broken(entry, failure);
    }

    fn mark_broken(&mut self, entry: usize, failure: Option<Unreadable>) {
        let Entry { status, body, .. } = &self.names.entries[entry];
        let has_blank =
            (self.outline.tokens[body.clone()].iter()).any(|it| it.kind == TokenKind::Blank);
        if let Some(failure) = failure.filter(|_| !has_blank && *status != Status::Broken) {
            self.names.errors.push(self.diagnostic(failure));
        }
        self.names.entries[entry].status = Status::Broken;
    }

    fn meaning(&mut self, entry: usize, sort: Sort, stage: Stage) -> Read<Meaning> {
        let stage = match sort {
            Sort::Value | Sort::ValueEnv | Sort::FunctionEnv | Sort::Store => Stage::Running,
            Sort::Tasks | Sort::Stack | Sort::Handler => Stage::Running,
            Sort::TypeEnv | Sort::Type => Stage::Typing,
            _ => stage,
        };
        if let Some(known) = self.names.meanings.get(&(entry, sort, stage)) {
            return known.clone();
        }
        let Entry { name, body, .. } = &self.names.entries[entry];
        let (name, body) = (*name, body.clone());
        let outer_entry = self.names.current.replace(entry);
        let outer_size = std::mem::replace(&mut self.names.added_size, body.len());
        let mut result = self.whole(body.clone(), stage, |it| it.of_sort(sort));
        let size = std::mem::replace(&mut self.names.added_size, outer_size);
        self.names.current = outer_entry;
        match result {
            Ok(Meaning::Env(env @ Env(Some(object)))) => {
                (self.names.objects).push((object, env.into(), entry))
            }
            Ok(Meaning::Store(store @ Store(Some(object)))) => {
                (self.names.objects).push((object, store.into(), entry))
            }
            Ok(Meaning::OfMachine(part)) => (self.names.objects).push((part.0, part.into(), entry)),
            Ok(Meaning::Env(_) | Meaning::Store(_)) | Err(_) => {}
            Ok(_) if size <= MOST_EXPANDED_TOKENS => self.names.entries[entry].size = size,
            Ok(_) => {
                let message = format!(
                    "`{}` comes to more than a million words and signs, once the names in it are \
                     written out",
                    self.outline.tokens[name].text
                );
                result = Err(Unreadable {
                    at: body.end,
                    is_at_end: true,
                    problem: Problem::Endless(message),
                });
            }
        }
        (self.names.meanings).insert((entry, sort, stage), result.clone());
        result
    }

    fn of_sort(&mut self, sort: Sort) -> Read<Meaning> {
        Ok(match sort {
            Sort::Term => Meaning::Term(self.term()?),
            Sort::Value => Meaning::Value(self.value()?),
            Sort::Type => Meaning::Type(self.ty()?),
            Sort::FunctionEnv if !self.has(Construct::FirstOrderFunctions) => {
                return self.expected(Sort::Term.noun());
            }
            Sort::TypeEnv | Sort::ValueEnv | Sort::FunctionEnv => Meaning::Env(self.env(sort)?),
            Sort::Store => Meaning::Store(self.store()?),
            Sort::Definition => Meaning::Code(Piece::Member(self.member()?)),
            Sort::Variants => Meaning::Code(Piece::Variants(self.variants()?)),
            Sort::Cases => Meaning::Code(Piece::Cases(self.cases()?)),
            Sort::Pattern => Meaning::Code(Piece::Pattern(self.whole_pattern()?)),
            Sort::TypeArguments => Meaning::TypeArguments(self.type_substitution()?),
            Sort::Substitution => Meaning::Substitution(self.substitution()?),
            Sort::Tasks | Sort::Stack | Sort::Handler if !has_machine(self.language()) => {
                return self.expected(Sort::Term.noun());
            }
            Sort::Tasks => Meaning::OfMachine(self.tasks()?),
            Sort::Stack => Meaning::OfMachine(self.stack()?),
            Sort::Handler => Meaning::OfMachine(self.handler()?),
        })
    }

    /// The entry that the next token names. A program may have a variable `e1` beside the name `e₁`.
    fn entry_here(&self, sort: Sort) -> Option<usize> {
        let token = self.rest().first()?;
        let entry = self.names.mentions[self.place.at]? as usize;
        let declared = self.outline.tokens[self.names.entries[entry].name].text;
        (declared == token.text || !self.may_be_program_name(sort)).then_some(entry)
    }

    fn may_be_program_name(&self, sort: Sort) -> bool {
        let admits_one = match sort {
            Sort::TypeEnv | Sort::ValueEnv | Sort::FunctionEnv => false,
            Sort::Store | Sort::TypeArguments => false,
            Sort::Tasks | Sort::Stack | Sort::Handler => false,
            Sort::Value => self.has(Construct::DataTypes),
            Sort::Type => self.has(Construct::DataTypes) || self.has(Construct::TypeAbstractions),
            _ => true,
        };
        admits_one && self.nth(0).is_ascii()
    }

    /// Whether a word is here that `where` does not define, and that has no letter of what it would.
    pub(super) fn at_free_word(&self, sort: Sort) -> bool {
        self.is_nth(0, TokenKind::Word)
            && self.entry_here(sort).is_none()
            && !self.nth(0).starts_with(['v', 'τ', 'σ', 'Γ', 'ψ'])
    }

    /// Reads a name or a blank, if one is here.
    pub(super) fn named(&mut self, sort: Sort) -> Read<Option<Meaning>> {
        let name = self.nth(0);
        let unusable = |it: &Self, why: String| {
            Err(it.unreadable(Problem::Other(
                Code::UnusableName,
                format!("`{name}` {why}"),
            )))
        };
        let Some(entry) = self.entry_here(sort) else {
            return match self.rest().first().map(|token| token.kind) {
                Some(TokenKind::Blank) => self.blank(sort).map(Some),
                Some(TokenKind::Word) if !name.is_ascii() => {
                    unusable(self, "is not defined under `where`".into())
                }
                _ => Ok(None),
            };
        };
        self.settle(entry);
        let status = self.names.entries[entry].status;
        match status {
            Status::Reading => Err(self.unreadable(Problem::Endless(format!(
                "`{name}` is defined by itself: only the environment in a closure may lead back \
                 to a name that is being defined"
            )))),
            Status::Broken => self.blank(sort).map(Some),
            _ if let Ok(meaning) = self.meaning(entry, sort, self.place.stage) => {
                self.names.added_size += self.names.entries[entry].size;
                self.names.entries[entry].is_used_as_term |= sort == Sort::Term;
                self.bump();
                Ok(Some(meaning))
            }
            _ if self.may_be_program_name(sort) => Ok(None),
            _ if self.nth(1) == "(" && matches!(sort, Sort::Type | Sort::Value | Sort::Stack) => {
                unusable(
                    self,
                    format!(
                        "is not {}: look the variable up, and write what it is bound to",
                        sort.noun()
                    ),
                )
            }
            _ => unusable(self, format!("does not stand for {}", sort.noun())),
        }
    }

    /// Takes one token for a blank. Where no blank of that sort can be made, the whole line is one.
    pub(super) fn blank(&mut self, sort: Sort) -> Read<Meaning> {
        let objects = &mut self.world.objects;
        let meaning = match sort {
            Sort::Term => Meaning::Term(Term::leaf(Kind::Hole)),
            Sort::Type => Meaning::Type(Ty::unknown()),
            Sort::Value => Meaning::Value(objects.make(Value::Unit)),
            Sort::TypeEnv | Sort::ValueEnv | Sort::FunctionEnv => {
                Meaning::Env(objects.single(Vec::new()))
            }
            Sort::Tasks | Sort::Stack | Sort::Handler => {
                Meaning::OfMachine(objects.make(Value::Unit))
            }
            Sort::Store => {
                let cell = (objects.fresh_address(), objects.make(Value::Unit));
                Meaning::Store(objects.update(Store::default(), vec![cell]))
            }
            _ => return self.expected(sort.noun()),
        };
        self.world.blanks.extend(match meaning {
            Meaning::Value(Id(object)) | Meaning::OfMachine(Id(object)) => Some(object),
            Meaning::Env(Env(object)) | Meaning::Store(Store(object)) => object,
            _ => None,
        });
        self.bump();
        Ok(meaning)
    }

    /// In a definition, the name of a closure's environment may be one that is not yet read. This gives
    /// an empty environment in its place, which `fill_awaited` points to the real one.
    pub(super) fn awaited_env(&mut self) -> Option<Env> {
        let entry = self.entry_here(Sort::ValueEnv)?;
        let user = self.names.current?;
        if let Status::Readable | Status::Broken = self.names.entries[entry].status {
            return None;
        }
        let env = self.world.objects.recursive(Env::default());
        self.names.awaited.push((env, self.place.at, user));
        self.bump();
        Some(env)
    }

    fn fill_awaited(&mut self) {
        while let Some((env, token, user)) = self.names.awaited.pop() {
            let read = |it: &mut Self| it.env(Sort::ValueEnv);
            match self.whole(token..token + 1, Stage::Running, read) {
                Ok(target) => self.world.objects.redirect(env, target),
                Err(failure) => self.mark_broken(user, Some(failure)),
            }
        }
    }

    fn find_open_names(&mut self) {
        let names = &mut self.names;
        let mut users = vec![Vec::new(); names.entries.len()];
        let mut pending = Vec::new();
        for (user, entry) in names.entries.iter().enumerate() {
            let mut body = self.outline.tokens[entry.body.clone()].iter();
            if entry.status == Status::Broken || body.any(|it| it.kind == TokenKind::Blank) {
                pending.push(user);
            }
            for used in names.mentions[entry.body.clone()].iter().flatten() {
                users[*used as usize].push(user);
            }
        }
        while let Some(entry) = pending.pop() {
            names.entries[entry].is_open = true;
            pending.append(&mut users[entry]);
        }
    }

    /// Whether these tokens hold a blank, directly or through a name.
    pub fn is_open(&self, tokens: Tokens) -> bool {
        tokens.into_iter().any(|position| {
            self.outline.tokens[position].kind == TokenKind::Blank
                || self.names.mentions[position]
                    .is_some_and(|it| self.names.entries[it as usize].is_open)
        })
    }

    /// About how many tokens these come to, once their names are written out.
    pub fn expanded_size(&self, tokens: Tokens) -> usize {
        let named = self.names.mentions[tokens.clone()].iter().flatten();
        tokens.len()
            + named
                .map(|it| self.names.entries[*it as usize].size)
                .sum::<usize>()
    }

    /// For a token that names a definition: the token that declares it, and what it stands for.
    pub fn definition_of(&self, token: usize) -> Option<(usize, Tokens)> {
        let entry = &self.names.entries[self.names.mentions[token]? as usize];
        let [used, declared] = [token, entry.name].map(|it| self.outline.tokens[it].text);
        // `e1` beside `e₁`, or `s` beside `σ`, is more likely the program's own.
        let is_alike = used.len() == 1 || declared.starts_with(|c: char| c.is_ascii());
        let is_variable = used != declared && used.is_ascii() && is_alike;
        (!is_variable).then(|| (entry.name, entry.body.clone()))
    }

    pub fn is_name_taken(&self, name: &str) -> bool {
        self.names.by_plain_name.contains_key(&plain_name(name))
    }

    /// The name, with no blank in it, that the file has for this environment or store, or an equal one.
    pub fn name_for(&mut self, object: usize, part: &Part) -> Option<&'a str> {
        let Names {
            objects, entries, ..
        } = &self.names;
        let mut named = (objects.iter()).filter(|(.., entry)| !entries[*entry].is_open);
        let found = named
            .clone()
            .find(|it| it.0 == object)
            .or_else(|| named.find(|(_, other, _)| self.world.same_part(part, other)));
        self.world.spend(objects.len());
        Some(self.outline.tokens[entries[found?.2].name].text)
    }

    /// The name of each term that has one with no blank in it, by the term's identity.
    pub fn term_names(&mut self) -> FxHashMap<usize, &'a str> {
        let mut named: Vec<(usize, usize)> = Vec::new();
        for ((entry, ..), meaning) in &self.names.meanings {
            if let (Ok(Meaning::Term(term)), false) = (meaning, self.names.entries[*entry].is_open)
            {
                named.push((self.names.entries[*entry].name, term.identity()));
            }
        }
        // Of two names for one term, the earlier is taken.
        named.sort_unstable();
        self.world.spend(self.names.meanings.len());
        let text = |(name, term): (usize, usize)| (term, self.outline.tokens[name].text);
        named.into_iter().rev().map(text).collect()
    }

    pub(super) fn note_variable(&mut self) {
        let entry = self.entry_here(Sort::Term);
        self.names.variables.extend(entry);
    }

    pub fn take_errors(&mut self) -> Vec<Diagnostic> {
        // In `[n ↦ 5] ⊢ n ⇒ 1`, a name `n` would hide the variable.
        for entry in std::mem::take(&mut self.names.variables) {
            let entry = &mut self.names.entries[entry];
            if std::mem::take(&mut entry.is_used_as_term) {
                let name = self.outline.tokens[entry.name];
                let message = format!(
                    "`{}` is a variable in this derivation, so it cannot name an expression too",
                    name.text
                );
                (self.names.errors).push(Diagnostic::error(
                    Code::UnusableName,
                    name.range,
                    message,
                ));
            }
        }
        std::mem::take(&mut self.names.errors)
    }
}
