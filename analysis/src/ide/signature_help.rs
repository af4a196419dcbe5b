//! The parameters of the function whose arguments, or type arguments, are being written.

use crate::file::CheckedFile;
use crate::file::ItemView;
use crate::hir::{Anchor, Def, Expr, ExprId, SymbolId};
use crate::types::{Head, Ty};
use std::ops::Range;
use treadle_syntax::ast::Ast;
use treadle_syntax::{SyntaxKind, SyntaxNode, TextSize};

const MOST_PARAMETERS: usize = 64;

#[derive(Debug, Default, PartialEq, Eq)]
pub struct SignatureHelp {
    pub label: String,
    /// The bytes of each parameter in `label`.
    pub parameters: Vec<Range<usize>>,
    pub active: usize,
    pub documentation: Option<String>,
}

impl SignatureHelp {
    fn parameter(&mut self, before: &str, text: &str, counts: bool) {
        self.label += before;
        self.parameters.extend(counts.then(|| self.label.len()..self.label.len() + text.len()));
        self.label += text;
    }
}

/// The type under its leading `Forall`s, with their variables by name.
fn opened(scheme: &Ty, count: usize) -> Ty {
    scheme.instantiate(
        &scheme.quantified().take(count).map(|name| Ty::atom(Head::Written(name.clone()))).collect::<Vec<_>>(),
    )
}

impl CheckedFile {
    pub fn signature_help(&self, offset: TextSize) -> Option<SignatureHelp> {
        let solid_end = TextSize::of(self.text[..offset.into()].trim_end());
        let item = self.item(self.parse.item_at(solid_end));
        let token = item.tokens_at(solid_end).next().filter(|token| !token.kind().is_trivia())?;
        let cursor = offset - item.start();
        token.parent_ancestors().find_map(|node| item.help_in(&node, cursor))
    }
}

impl ItemView<'_> {
    fn help_in(self, node: &SyntaxNode, cursor: TextSize) -> Option<SignatureHelp> {
        use SyntaxKind::*;
        let (curried, parent) = (self.file.dialect().curried, node.parent()?);
        let is_closed = node.tokens().last().is_some_and(|last| matches!(last.kind(), RParen | RBracket | RBrace))
            && node.text_range().end() <= cursor;
        let commas = node.tokens().filter(|token| token.kind() == Comma && token.text_range().end() <= cursor).count();
        let find = |anchor: fn(ExprId) -> Anchor, node: &SyntaxNode| {
            self.body.exprs.iter().find(|(id, _)| self.item.map.range(anchor(*id)) == node.text_range())
        };
        let help = match (node.kind(), parent.kind()) {
            (ArgList | TypeArgs, NameExpr | ConstructExpr) if !is_closed => {
                self.listed(find(Anchor::Expr, &parent)?.0, node.kind() == TypeArgs)?
            }
            (ArgList, _) if !is_closed => match find(Anchor::Head, node)?.1 {
                Expr::Call { callee, .. } => self.listed(*callee, false)?,
                _ => return None,
            },
            (PostfixExpr | NameExpr, _) if curried && parent.kind() != PostfixExpr => {
                let head = if node.kind() == NameExpr { node.clone() } else { node.first_child()? };
                let given = node.children().skip(1).filter(|argument| argument.text_range().end() < cursor).count();
                let help = self.curried(find(Anchor::Expr, &head)?.0).filter(|_| head.text_range().end() < cursor)?;
                return (given < help.parameters.len()).then_some(SignatureHelp { active: given, ..help });
            }
            _ => return None,
        };
        Some(SignatureHelp { active: commas, ..help })
    }

    /// What is known of a callee: an empty help under its name, its declared type, and its parameters' names.
    fn callee(self, callee: ExprId) -> (SignatureHelp, Ty, Vec<String>) {
        let name = self
            .body
            .head_name(callee)
            .filter(|_| matches!(self.body.exprs[callee], Expr::Name { .. } | Expr::Construct(_)));
        let declared = name
            .and_then(|name| self.resolve(name))
            .and_then(|symbol: SymbolId| Some((self.file.item_of(symbol.item)?, symbol.binder)));
        let Some((owner, binder)) = declared else {
            return (SignatureHelp::default(), self.checked().expr(callee).clone(), Vec::new());
        };
        let params = match owner.def_of(binder) {
            Some(Def::Fun { params, .. }) => &params[..],
            Some(Def::Val { init, .. }) if let Expr::Lambda { params, .. } = &owner.body.exprs[*init] => params,
            _ => &[],
        };
        let names = params
            .iter()
            .filter(|param| !owner.body.is_type_param(param))
            .map(|param| owner.body.binders[param.binder].name.to_string());
        let help = SignatureHelp {
            label: owner.body.binders[binder].name.to_string(),
            documentation: owner.documentation(binder),
            ..SignatureHelp::default()
        };
        (help, owner.checked().binder(binder).clone(), names.collect())
    }

    fn typed(self, name: Option<&String>, ty: &Ty) -> String {
        name.map_or_else(String::new, |name| format!("{name}{}", self.file.dialect().notation.colon))
            + &self.file.show_type(ty)
    }

    /// `f['T](x: 'T): 'T`, whose parameters are those in square brackets if `in_types`.
    fn listed(self, callee: ExprId, in_types: bool) -> Option<SignatureHelp> {
        let (notation, (mut help, scheme, names)) = (&self.file.dialect().notation, self.callee(callee));
        let site = self.body.head_name(callee).map(Anchor::Use);
        let instance = self.checked().instances.iter().find(|instance| Some(instance.site) == site);
        let instance = instance.filter(|instance| {
            !in_types && scheme.quantified().next().is_some() && !instance.ty.has(crate::types::has::UNKNOWN)
        });
        for (n, variable) in scheme.quantified().enumerate() {
            let shown = instance.map_or(variable.to_string(), |instance| self.file.show_type(&instance.bindings[n].1));
            help.parameter(if n == 0 { notation.type_arguments_open } else { ", " }, &shown, in_types);
        }
        help.label += if scheme.quantified().next().is_some() { "]" } else { "" };
        let function = instance.map_or_else(|| opened(&scheme, usize::MAX), |instance| instance.ty.clone());
        let (params, result): (Vec<String>, _) = match (function.head(), function.signature()) {
            (Head::Closure(params), _) => (params.iter().map(|name| name.to_string()).collect(), None),
            (_, Some((params, result))) => {
                (params.iter().enumerate().map(|(n, ty)| self.typed(names.get(n), ty)).collect(), Some(result))
            }
            _ => return Some(help).filter(|help| !help.parameters.is_empty()),
        };
        help.label += notation.variant.open;
        params
            .iter()
            .enumerate()
            .for_each(|(n, param)| help.parameter(if n == 0 { "" } else { ", " }, param, !in_types));
        help.label += notation.variant.close;
        help.label +=
            &result.map_or_else(String::new, |result| format!("{}{}", notation.colon, self.file.show_type(result)));
        Some(help)
    }

    /// `f ['a] (x : 'a) : 'a`
    fn curried(self, callee: ExprId) -> Option<SignatureHelp> {
        let (mut help, mut ty, names) = self.callee(callee);
        let mut names = names.iter();
        while help.parameters.len() < MOST_PARAMETERS {
            ty = match (ty.head(), ty.signature()) {
                (Head::Forall(variable), _) => {
                    help.parameter(" ", &format!("[{variable}]"), true);
                    opened(&ty, 1)
                }
                (_, Some((params, result))) => {
                    help.parameter(" ", &format!("({})", self.typed(names.next(), params.first()?)), true);
                    result.clone()
                }
                _ => break,
            };
        }
        help.label += &format!(" : {}", self.file.show_type(&ty));
        Some(help)
    }
}
