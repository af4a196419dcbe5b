//! Syntax tree to `Body`, with local names resolved on the way.

mod defs;
mod exprs;
mod pats;
mod types;

use super::*;
use treadle_syntax::SyntaxKind;

use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;
use treadle_syntax::ast::Ast;
use treadle_syntax::description;
use treadle_syntax::{
    ItemSyntax, Lang, SyntaxNode, SyntaxToken, TextRange, TextSize, plain_spelling,
};

pub fn lower(language: Lang, syntax: &ItemSyntax, is_library: bool) -> (Body, SourceMap) {
    let mut lowering = Lowering {
        language,
        is_library,
        body: Body::default(),
        map: SourceMap::default(),
        visible: FxHashMap::with_capacity_and_hasher(24, Default::default()),
        entered: Vec::new(),
        depths: Vec::new(),
        depth: 0,
    };
    if let Some(node) = syntax.node().first_child() {
        lowering.body.root = lowering.root(&node);
        if !syntax.slips.is_empty() {
            lowering.note_doubts(syntax);
        }
    }
    lowering.finish()
}

struct Lowering {
    language: Lang,
    is_library: bool,
    body: Body,
    map: SourceMap,
    /// The meaning of each name here: the innermost binder, or its place among the free names.
    visible: FxHashMap<(Namespace, Name), Target>,
    /// The binders in scope, innermost last, each with the meaning it hides.
    entered: Vec<(BinderId, Option<Target>)>,
    /// How many functions enclose each binder, and this place.
    depths: Vec<u32>,
    depth: u32,
}

fn name_of(token: Option<&SyntaxToken>) -> Name {
    Name::new(&plain_spelling(token.map_or("", SyntaxToken::text)))
}

/// A token's range, or the start of `node` if it is missing.
fn range_of(token: Option<&SyntaxToken>, node: &SyntaxNode) -> TextRange {
    token.map_or(
        TextRange::empty(node.text_range().start()),
        SyntaxToken::text_range,
    )
}

impl Lowering {
    fn root(&mut self, node: &SyntaxNode) -> Root {
        match node.kind() {
            SyntaxKind::Body => Root::Result(self.first_expr(node)),
            SyntaxKind::Command => Root::Command {
                steps: node.lead() == SyntaxKind::StepKw,
                expr: node.exprs().next().map(|expr| self.expr(&expr)),
            },
            kind if kind.is_definition() => Root::Definitions(self.top_level_group(node)),
            _ => Root::Empty,
        }
    }

    fn note_doubts(&mut self, syntax: &ItemSyntax) {
        let body = &self.body;
        // A syntax error in a function's body leaves its signature whole.
        let is_broken = |def: DefId| {
            let source = self.map.def(def);
            match body.defs[def] {
                Def::Val {
                    annotation: None, ..
                } => syntax.is_damaged(source.whole),
                _ => syntax
                    .slips
                    .iter()
                    .any(|slip| slip.at.intersect(source.header).is_some()),
            }
        };
        let unreliable = body.definitions().iter().copied().any(is_broken);
        let locals = body.binders.iter().skip(body.exported);
        let doubtful = locals.filter(|(_, binder)| {
            binder.kind != BinderKind::Parameter && binder.def.is_some_and(is_broken)
        });
        self.body.doubtful = doubtful.map(|(id, _)| id).collect();
        self.body.unreliable = unreliable;
    }

    fn finish(mut self) -> (Body, SourceMap) {
        let body = &mut self.body;
        let map = &mut self.map;
        macro_rules! shrink {
            ($($list:expr),*) => { $($list.shrink_to_fit();)* };
        }
        shrink!(
            body.exprs,
            body.pats,
            body.types,
            body.defs,
            body.binders,
            body.uses,
            body.free_values,
            body.free_types
        );
        shrink!(
            map.exprs,
            map.pats,
            map.types,
            map.binders,
            map.uses,
            map.defs,
            map.brackets
        );
        (self.body, self.map)
    }

    /// Makes a binder for the name in `node`, not yet in scope.
    fn binder(&mut self, node: &SyntaxNode, kind: BinderKind, def: Option<DefId>) -> BinderId {
        let token = node.name();
        self.map
            .binders
            .push((range_of(token.as_ref(), node), TextRange::default()));
        self.depths.push(self.depth);
        self.body.binders.alloc(Binder {
            name: name_of(token.as_ref()),
            kind,
            namespace: self.namespace_of(kind),
            def,
            used: false,
            captured: false,
            assigned: false,
        })
    }

    fn namespace_of(&self, kind: BinderKind) -> Namespace {
        let is_first_order = self
            .language
            .has(description::Construct::FirstOrderFunctions);
        match kind {
            BinderKind::Function if is_first_order => Namespace::Function,
            _ => kind.namespace(),
        }
    }

    /// Brings `binder` into scope from `start` until `leave`.
    fn enter(&mut self, binder: BinderId, start: TextSize) {
        let Binder {
            name, namespace, ..
        } = &self.body.binders[binder];
        let hidden = self
            .visible
            .insert((*namespace, name.clone()), Target::Local(binder));
        let mut latest_clashes = self.body.clashes.iter().rev().take(8);
        if let Some(Target::Local(outer)) = hidden
            && *namespace == Namespace::Type
            && !self.language.semantics.types_may_shadow
            && !latest_clashes.any(|clash| clash.at == Anchor::Binder(binder))
        {
            self.body.clashes.push(Clash {
                kind: ClashKind::TypeRedeclared,
                name: name.clone(),
                at: Anchor::Binder(binder),
                earlier: Anchor::Binder(outer),
            });
        }
        self.map.binders[index(binder)].1 = TextRange::empty(start);
        self.entered.push((binder, hidden));
    }

    /// Runs `inside`, and ends at the end of `node` the scope of all that it entered.
    fn scoped<T>(&mut self, node: &SyntaxNode, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.entered.len();
        let result = inside(self);
        for (binder, hidden) in self.entered.drain(outer..).rev() {
            let scope = &mut self.map.binders[index(binder)].1;
            *scope = scope.cover_offset(node.text_range().end());
            let Binder {
                name, namespace, ..
            } = &self.body.binders[binder];
            let key = (*namespace, name.clone());
            match hidden {
                Some(target) => self.visible.insert(key, target),
                None => self.visible.remove(&key),
            };
        }
        result
    }

    fn in_function<T>(&mut self, node: &SyntaxNode, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += 1;
        let result = self.scoped(node, inside);
        self.depth -= 1;
        result
    }

    fn use_of(
        &mut self,
        token: Option<&SyntaxToken>,
        node: &SyntaxNode,
        namespace: Namespace,
    ) -> UseId {
        self.use_named(name_of(token), range_of(token, node), namespace)
    }

    fn use_named(&mut self, name: Name, range: TextRange, namespace: Namespace) -> UseId {
        let target = *self
            .visible
            .entry((namespace, name.clone()))
            .or_insert_with(|| {
                let (free, target): (_, fn(u32) -> Target) = match namespace {
                    Namespace::Value | Namespace::Function => {
                        (&mut self.body.free_values, Target::FreeValue)
                    }
                    Namespace::Type => (&mut self.body.free_types, Target::FreeType),
                };
                free.push((namespace, name));
                target(free.len() as u32 - 1)
            });
        if let Target::Local(id) = target {
            let binder = &mut self.body.binders[id];
            binder.used = true;
            binder.captured |= self.depths[index(id)] < self.depth;
        }
        self.map.uses.push(range);
        self.body.uses.alloc(target)
    }

    /// Records each name that repeats an earlier one.
    fn require_distinct(&mut self, names: Vec<(Namespace, Name, Anchor)>, among: Among) {
        if names.len() < 2 {
            return;
        }
        let mut seen = FxHashMap::default();
        for (namespace, name, anchor) in names.into_iter().filter(|(_, name, _)| !name.is_empty()) {
            match seen.entry((namespace, name.clone())) {
                Entry::Vacant(free) => drop(free.insert(anchor)),
                Entry::Occupied(first) => self.body.clashes.push(Clash {
                    kind: ClashKind::Repeated(among),
                    name,
                    at: anchor,
                    earlier: *first.get(),
                }),
            }
        }
    }

    fn require_distinct_binders(&mut self, binders: impl Iterator<Item = BinderId>, among: Among) {
        let named = |id: BinderId| {
            (
                self.body.binders[id].namespace,
                self.body.binders[id].name.clone(),
                Anchor::Binder(id),
            )
        };
        self.require_distinct(binders.map(named).collect(), among);
    }

    /// The same where a name may stand again with other types.
    fn require_distinct_with_types(
        &mut self,
        declared: Vec<(Name, Anchor, Vec<TypeId>)>,
        among: Among,
    ) {
        let mut by_types: FxHashMap<String, Vec<_>> = FxHashMap::default();
        for (name, anchor, types) in declared {
            let mut key = String::new();
            types.iter().for_each(|ty| self.write_key(*ty, &mut key));
            by_types
                .entry(key)
                .or_default()
                .push((Namespace::Value, name, anchor));
        }
        for names in by_types.into_values() {
            self.require_distinct(names, among);
        }
    }

    /// The fields of a record or a record type.
    fn fields<T>(
        &mut self,
        node: &SyntaxNode,
        value: fn(&mut Self, &SyntaxNode) -> T,
    ) -> Box<[(Name, T)]> {
        let mut fields = Vec::new();
        let mut labels = Vec::new();
        for field in node.nodes(|kind| kind == SyntaxKind::Field) {
            let name = name_of(field.name().as_ref());
            labels.push((
                Namespace::Value,
                name.clone(),
                Anchor::Label(self.map.labels.len() as u32),
            ));
            self.map
                .labels
                .push(range_of(field.name().as_ref(), &field));
            fields.push((name, value(self, &field)));
        }
        self.require_distinct(labels, Among::Record);
        fields.into()
    }
}
