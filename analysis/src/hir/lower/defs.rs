//! Definitions, their groups and their parameters.

use super::*;
use SyntaxKind::{
    AliasDef, DataDef, DefGroup, FunDef, LazyKw, ParamList, TypeParam, TypeParams, ValDef, VarKw,
};

/// A definition whose names exist, but whose right-hand side is not yet lowered.
struct Declared {
    node: SyntaxNode,
    id: DefId,
    binder: BinderId,
    pat: Option<PatId>,
}

fn is_recursive(node: &SyntaxNode) -> bool {
    matches!(node.kind(), FunDef | DataDef | DefGroup) || node.lead() == LazyKw
}

fn members(node: &SyntaxNode) -> Vec<SyntaxNode> {
    if node.kind() == DefGroup {
        node.nodes(SyntaxKind::is_definition).collect()
    } else {
        vec![node.clone()]
    }
}

impl Lowering {
    pub(super) fn top_level_group(&mut self, node: &SyntaxNode) -> Group {
        let declared: Vec<_> = members(node)
            .into_iter()
            .map(|member| self.declare(member))
            .collect();
        self.body.exported = self.body.binders.len();
        self.define_all(declared)
    }

    /// The definitions directly in `node`, which stay in scope for the caller to end.
    pub(super) fn local_groups(&mut self, node: &SyntaxNode) -> Box<[Group]> {
        let mut groups = Vec::new();
        let mut nodes = node.nodes(SyntaxKind::is_definition).peekable();
        while let Some(first) = nodes.next() {
            let mut group = members(&first);
            if self.language.semantics.neighbours_recurse && is_recursive(&first) {
                group.extend(std::iter::from_fn(|| nodes.next_if(is_recursive)));
            }
            let start = self.body.binders.len();
            let declared: Vec<_> = group
                .into_iter()
                .map(|member| self.declare(member))
                .collect();
            let binders = (start..self.body.binders.len()).map(id_at);
            if is_recursive(&first) {
                let has_enums = self.language.has(description::Construct::Enums);
                let mut unique: Vec<BinderId> = binders.clone().collect();
                unique
                    .retain(|id| !has_enums || self.body.binders[*id].kind != BinderKind::Variant);
                self.require_distinct_binders(unique.into_iter(), Among::Definitions);
                binders.for_each(|binder| self.enter(binder, first.text_range().start()));
                groups.push(self.define_all(declared));
            } else {
                groups.push(self.define_all(declared));
                binders.for_each(|binder| self.enter(binder, first.text_range().end()));
            }
        }
        groups.into()
    }

    fn define_all(&mut self, declared: Vec<Declared>) -> Group {
        let define = |declared: Declared| {
            self.body.defs[declared.id] = self.define(&declared);
            declared.id
        };
        declared.into_iter().map(define).collect()
    }

    fn declare(&mut self, node: SyntaxNode) -> Declared {
        let whole = node.text_range();
        let before_value = node
            .token(SyntaxKind::Eq)
            .filter(|_| matches!(node.kind(), ValDef | FunDef));
        let header = TextRange::new(
            whole.start(),
            before_value.map_or(whole.end(), |equals| equals.text_range().start()),
        );
        self.map.defs.push(DefSource {
            whole,
            header,
            keyword: range_of(node.tokens().next().as_ref(), &node),
        });
        let binder = id_at(self.body.binders.len());
        // A stand-in, so that binders can point to the definition before it is lowered.
        let id = self.body.defs.alloc(Def::Data {
            binder,
            params: Box::default(),
            variants: Box::default(),
        });
        let mut pat = None;
        match (node.kind(), node.lead()) {
            (ValDef, LazyKw) => {
                _ = self.binder(
                    &node.patterns().next().unwrap_or(node.clone()),
                    BinderKind::Lazy,
                    Some(id),
                );
            }
            (ValDef, VarKw) => pat = Some(self.whole_pattern(&node, BinderKind::Var, Some(id))),
            (ValDef, _) => pat = Some(self.whole_pattern(&node, BinderKind::Val, Some(id))),
            (FunDef, _) => _ = self.binder(&node, BinderKind::Function, Some(id)),
            (AliasDef, _) => _ = self.binder(&node, BinderKind::Alias, Some(id)),
            _ => {
                self.binder(&node, BinderKind::Data, Some(id));
                for variant in node.nodes(|kind| kind == SyntaxKind::Variant) {
                    self.binder(&variant, BinderKind::Variant, Some(id));
                }
            }
        }
        Declared {
            node,
            id,
            binder,
            pat,
        }
    }

    fn define(
        &mut self,
        &Declared {
            ref node,
            id,
            binder,
            pat,
        }: &Declared,
    ) -> Def {
        if let Some(pat) = pat {
            return Def::Val {
                pat,
                annotation: self.annotation(node),
                init: self.first_expr(node),
            };
        }
        self.in_function(node, |this| {
            let params = this.parameters(node, Some(id));
            match node.kind() {
                ValDef => Def::Lazy {
                    binder,
                    annotation: this.annotation(node),
                    init: this.first_expr(node),
                },
                FunDef => Def::Fun {
                    binder,
                    result: this.annotation(node),
                    body: this.function_body(node, binder, &params),
                    params,
                },
                AliasDef => Def::Alias {
                    binder,
                    params,
                    ty: this.first_type(node),
                },
                _ => Def::Data {
                    binder,
                    params,
                    variants: this.variants(node, binder),
                },
            }
        })
    }

    /// Their binders follow that of their type.
    fn variants(&mut self, definition: &SyntaxNode, data: BinderId) -> Box<[Variant]> {
        let nodes = definition.nodes(|kind| kind == SyntaxKind::Variant);
        let binders = (index(data) + 1..).map(id_at);
        let variants: Box<[Variant]> = nodes
            .zip(binders)
            .map(|(node, binder)| self.variant(&node, binder))
            .collect();
        // The course's parser looks for a repeated field if they have names, and else for a repeated variant.
        if self.language.semantics.names_may_repeat_with_other_types
            && !self.language.phrasing.fields_have_names
        {
            let declared = variants
                .iter()
                .map(|it| self.with_types(it.binder, &it.fields));
            self.require_distinct_with_types(declared.collect(), Among::Definitions);
        }
        variants
    }

    fn variant(&mut self, node: &SyntaxNode, binder: BinderId) -> Variant {
        let mut fields: Vec<TypeId> = node.types().map(|field| self.type_ref(&field)).collect();
        let mut declared = Vec::new();
        for field in node.nodes(|kind| kind == SyntaxKind::Field) {
            let (name, ty) = (field.name(), self.first_type(&field));
            let anchor = Anchor::Label(self.map.labels.len() as u32);
            self.map.labels.push(range_of(name.as_ref(), &field));
            declared.push((name_of(name.as_ref()), anchor, vec![ty]));
            fields.push(ty);
        }
        let labels = declared.iter().map(|(name, ..)| name.clone()).collect();
        self.require_distinct_with_types(declared, Among::Fields);
        Variant {
            binder,
            fields: fields.into(),
            labels,
        }
    }

    fn with_types(&self, binder: BinderId, types: &[TypeId]) -> (Name, Anchor, Vec<TypeId>) {
        (
            self.body.binders[binder].name.clone(),
            Anchor::Binder(binder),
            types.into(),
        )
    }

    fn require_distinct_parameters(&mut self, listed: &[Param]) {
        if self.language.semantics.names_may_repeat_with_other_types {
            let declared = listed
                .iter()
                .map(|it| self.with_types(it.binder, it.annotation.as_slice()));
            self.require_distinct_with_types(declared.collect(), Among::Parameters);
        } else {
            self.require_distinct_binders(
                listed.iter().map(|param| param.binder),
                Among::Parameters,
            );
        }
    }

    /// In a library, `???` as a whole body stands for the VM's own function of that name.
    fn function_body(&mut self, node: &SyntaxNode, binder: BinderId, params: &[Param]) -> ExprId {
        let body = self.first_expr(node);
        let primitive = match &*self.body.binders[binder].name {
            _ if !self.is_library || self.body.exprs[body] != Expr::Hole => return body,
            "argc" => Primitive::Argc,
            "arg" => Primitive::Arg,
            "fail" => Primitive::Fail,
            "print" => Primitive::Print,
            "size" => Primitive::Size,
            _ => Primitive::Sub,
        };
        let operands = params
            .iter()
            .filter(|param| !self.body.is_type_param(param))
            .map(|param| param.binder)
            .collect();
        self.body.exprs[body] = Expr::Primitive(primitive, operands);
        body
    }

    /// The type and value parameters of `node`, each in scope from its own end.
    pub(super) fn parameters(&mut self, node: &SyntaxNode, def: Option<DefId>) -> Box<[Param]> {
        let mut params = Vec::new();
        for child in node.children() {
            match child.kind() {
                SyntaxKind::Param | TypeParam => {
                    params.push(self.parameter(&child, def));
                    self.enter(params[params.len() - 1].binder, child.text_range().end());
                }
                // Those that share a pair of brackets must differ.
                ParamList | TypeParams => {
                    let members = child.nodes(|kind| matches!(kind, SyntaxKind::Param | TypeParam));
                    let listed: Vec<_> = members.map(|param| self.parameter(&param, def)).collect();
                    self.require_distinct_parameters(&listed);
                    listed
                        .iter()
                        .for_each(|param| self.enter(param.binder, child.text_range().end()));
                    params.extend(listed);
                }
                _ => {}
            }
        }
        params.into()
    }

    fn parameter(&mut self, node: &SyntaxNode, def: Option<DefId>) -> Param {
        let kind = if node.kind() == TypeParam {
            BinderKind::TypeVar
        } else {
            BinderKind::Parameter
        };
        Param {
            binder: self.binder(node, kind, def),
            annotation: self.annotation(node),
        }
    }
}
