//! Expressions. The parser's flat chains become nested here, by loops.

use super::*;
use SyntaxKind as K;

use treadle_syntax::literal::string_units;

impl Lowering {
    fn alloc(&mut self, expr: Expr, range: TextRange, head: TextRange) -> ExprId {
        self.map.exprs.push((range, head));
        self.body.exprs.alloc(expr)
    }

    pub(super) fn first_expr(&mut self, parent: &SyntaxNode) -> ExprId {
        self.expr_or_missing(parent.exprs().next(), parent)
    }

    fn expr_or_missing(&mut self, node: Option<SyntaxNode>, parent: &SyntaxNode) -> ExprId {
        let end = TextRange::empty(parent.text_range().end());
        match node {
            Some(node) => self.expr(&node),
            None => self.alloc(Expr::Missing, end, end),
        }
    }

    fn exprs(&mut self, parent: &SyntaxNode) -> Box<[ExprId]> {
        parent.exprs().map(|node| self.expr(&node)).collect()
    }

    pub(super) fn expr(&mut self, node: &SyntaxNode) -> ExprId {
        treadle_syntax::ensure_stack(|| self.expr_here(node))
    }

    fn expr_here(&mut self, node: &SyntaxNode) -> ExprId {
        let lead = node.tokens().next();
        let head = range_of(lead.as_ref(), node);
        let expr = match node.kind() {
            K::BinaryExpr => return self.binary(node),
            K::PostfixExpr => return self.postfix(node),
            K::IfExpr => return self.conditional(node),
            K::ParenExpr | K::BlockExpr => {
                let inner = self.sequence(node, node.text_range());
                if !holds_argument(node) {
                    self.map.brackets.push((node.text_range(), inner));
                }
                return inner;
            }
            K::SequenceExpr => {
                let parts = node.exprs().map(|part| part.text_range());
                return self.sequence(node, parts.reduce(TextRange::cover).unwrap_or(head));
            }
            K::Literal => lead.map_or(Expr::Missing, |token| self.literal(&token)),
            K::NameExpr => Expr::Name {
                name: self.use_of(lead.as_ref(), node, self.namespace_of_use(node)),
                type_args: self.type_arguments(node),
            },
            K::TupleExpr => Expr::Tuple(self.exprs(node)),
            K::RecordExpr => Expr::Record(self.fields(node, Self::first_expr)),
            K::PrefixExpr => self.prefix(node),
            K::LetExpr => return self.let_in(node, head),
            K::LambdaExpr => self.in_function(node, |this| Expr::Lambda {
                params: this.parameters(node, None),
                body: this.first_expr(node),
            }),
            K::FixExpr => self.in_function(node, |this| {
                let param = this.parameters(node, None)[0];
                this.body.binders[param.binder].kind = BinderKind::Fix;
                Expr::Fix {
                    param,
                    body: this.first_expr(node),
                }
            }),
            K::VccExpr => self.scoped(node, |this| {
                let name = this.binder(node, BinderKind::Pattern, None);
                this.enter(name, this.map.range(Anchor::Binder(name)).end());
                Expr::Capture(name, this.first_expr(node))
            }),
            K::TryExpr => Expr::Try {
                body: self.first_expr(node),
                handler: self.expr_or_missing(node.exprs().nth(1), node),
            },
            K::AssignExpr => self.assignment(node),
            K::FoldExpr => {
                let units = lead
                    .and_then(|token| string_units(self.language, token.text()).ok())
                    .unwrap_or_default()
                    .into();
                Expr::Fold {
                    units,
                    function: self.first_expr(node),
                    seed: self.expr_or_missing(node.exprs().nth(1), node),
                }
            }
            K::ConstructExpr => Expr::Construct(Box::new(Construct {
                name: self.use_of(lead.as_ref(), node, Namespace::Value),
                type_args: self.type_arguments(node),
                args: node
                    .child(K::ArgList)
                    .map(|list| self.exprs(&list))
                    .unwrap_or_default(),
            })),
            K::CaseExpr => {
                let form = match node.lead() {
                    K::IfzKw => MatchForm::Ifz,
                    K::CaseKw => MatchForm::Case,
                    _ => MatchForm::Match,
                };
                Expr::Match {
                    form,
                    scrutinee: self.first_expr(node),
                    arms: self.arms(node),
                }
            }
            _ => Expr::Missing,
        };
        self.alloc(expr, node.text_range(), head)
    }

    /// A first-order function is named only where it is called.
    fn namespace_of_use(&self, name: &SyntaxNode) -> Namespace {
        let is_function = self
            .language
            .has(description::Construct::FirstOrderFunctions)
            && name
                .next_sibling()
                .is_some_and(|next| next.kind() == K::ArgList);
        if is_function {
            Namespace::Function
        } else {
            Namespace::Value
        }
    }

    /// `x += e` becomes `x = x + e`, in which both `x`s are the one that is written.
    fn assignment(&mut self, node: &SyntaxNode) -> Expr {
        let name = self.use_of(node.name().as_ref(), node, Namespace::Value);
        if let Target::Local(binder) = self.body.uses[name] {
            self.body.binders[binder].assigned = true;
        }
        let (op, sign) = match node.tokens().nth(1) {
            Some(sign) if sign.kind() == K::PlusEq => (BinaryOp::Add, sign),
            Some(sign) if sign.kind() == K::StarEq => (BinaryOp::Multiply, sign),
            _ => return Expr::Assign(name, self.first_expr(node)),
        };
        let written = self.map.range(Anchor::Use(name));
        let read = self.alloc(
            Expr::Name {
                name,
                type_args: Box::default(),
            },
            written,
            written,
        );
        let operation = Expr::Binary(op, read, self.first_expr(node));
        Expr::Assign(
            name,
            self.alloc(operation, node.text_range(), sign.text_range()),
        )
    }

    fn let_in(&mut self, node: &SyntaxNode, head: TextRange) -> ExprId {
        let expr = self.scoped(node, |this| {
            let groups = this.local_groups(node);
            let parts = node.exprs().map(|part| part.text_range());
            let body = parts.reduce(TextRange::cover).unwrap_or(head);
            Expr::Let {
                groups,
                body: this.sequence(node, body),
            }
        });
        self.alloc(expr, node.text_range(), head)
    }

    fn literal(&self, token: &SyntaxToken) -> Expr {
        match token.kind() {
            K::Int if token.text().len() > treadle_syntax::limits::LITERAL_DIGITS => Expr::Missing,
            K::Int => plain_spelling(token.text())
                .replace('~', "-")
                .parse()
                .map_or(Expr::Missing, Expr::Int),
            K::ZeroKw => Expr::Int(IBig::ZERO),
            K::Str => Expr::Str(
                string_units(self.language, token.text())
                    .unwrap_or_default()
                    .into(),
            ),
            K::TrueKw | K::FalseKw => Expr::Bool(token.kind() == K::TrueKw),
            K::NilKw => Expr::Nil,
            K::ExitKw => Expr::Exit(None),
            K::Hole => Expr::Hole,
            _ => Expr::Unit,
        }
    }

    fn sequence(&mut self, parent: &SyntaxNode, range: TextRange) -> ExprId {
        if parent.exprs().nth(1).is_none() {
            return self.first_expr(parent);
        }
        let parts = self.exprs(parent);
        self.alloc(Expr::Sequence(parts), range, range)
    }

    fn prefix(&mut self, node: &SyntaxNode) -> Expr {
        let written = self.type_arguments(node);
        let ty = |this: &mut Self, n: usize| {
            written
                .get(n)
                .copied()
                .unwrap_or_else(|| this.missing_type(node))
        };
        let value = self.first_expr(node);
        match node.lead() {
            K::Bang => Expr::Unary(UnaryOp::Not, value),
            K::SuccKw => Expr::Unary(UnaryOp::Successor, value),
            K::BoxKw => Expr::Unary(UnaryOp::NewBox, value),
            K::ThrowKw => Expr::Throw(value),
            K::ReturnKw => Expr::Return(value),
            K::ExitKw => Expr::Exit(Some(value)),
            K::AbortKw => Expr::Abort(ty(self, 0), value),
            K::InlKw => Expr::Inject {
                side: Side::Left,
                types: [ty(self, 0), ty(self, 1)],
                value,
            },
            K::InrKw => Expr::Inject {
                side: Side::Right,
                types: [ty(self, 0), ty(self, 1)],
                value,
            },
            _ => Expr::Unary(UnaryOp::Negate, value),
        }
    }

    fn binary(&mut self, node: &SyntaxNode) -> ExprId {
        let operands: Vec<_> = node
            .exprs()
            .map(|operand| (self.expr(&operand), operand.text_range()))
            .collect();
        let operators: Vec<_> = node.tokens().collect();
        let mut join = |(left, from): (ExprId, TextRange),
                        token: &SyntaxToken,
                        (right, to): (ExprId, TextRange)| {
            let op = BinaryOp::TOKENS
                .iter()
                .find(|(kind, _)| *kind == token.kind());
            let expr = op.map_or(Expr::Missing, |(_, op)| Expr::Binary(*op, left, right));
            (
                self.alloc(expr, from.cover(to), token.text_range()),
                from.cover(to),
            )
        };
        let (whole, _) = if node.lead() == K::ColonColon {
            operands
                .iter()
                .zip(&operators)
                .rfold(operands[operands.len() - 1], |right, (left, token)| {
                    join(*left, token, right)
                })
        } else {
            operands[1..]
                .iter()
                .zip(&operators)
                .fold(operands[0], |left, (right, token)| {
                    join(left, token, *right)
                })
        };
        whole
    }

    fn conditional(&mut self, node: &SyntaxNode) -> ExprId {
        let parts = self.exprs(node);
        let keywords: Vec<_> = node
            .tokens()
            .filter(|token| token.kind() == K::IfKw)
            .map(|token| token.text_range())
            .collect();
        let (pairs, rest) = parts.as_chunks::<2>();
        let mut otherwise = rest.first().copied();
        for (&[condition, then], &keyword) in pairs.iter().zip(&keywords).rev() {
            let range = keyword.cover_offset(node.text_range().end());
            otherwise = Some(self.alloc(
                Expr::If {
                    condition,
                    then,
                    otherwise,
                },
                range,
                keyword,
            ));
        }
        otherwise.unwrap_or_else(|| self.expr_or_missing(None, node))
    }

    fn postfix(&mut self, node: &SyntaxNode) -> ExprId {
        let mut inner = self.first_expr(node);
        for suffix in node
            .children()
            .skip_while(|child| !child.kind().is_expr())
            .skip(1)
        {
            let mut head = suffix.text_range();
            let expr = match suffix.kind() {
                K::ArgList => Expr::Call {
                    callee: inner,
                    args: self.exprs(&suffix),
                },
                K::TypeArgs if self.language.has(description::Construct::PolymorphicValues) => {
                    let types: Box<[TypeId]> =
                        suffix.types().map(|it| self.type_ref(&it)).collect();
                    if types.is_empty() {
                        continue;
                    }
                    Expr::Instantiate(inner, types)
                }
                K::TypeArgs => Expr::TypeApply(inner, self.first_type(&suffix)),
                K::Annotation => Expr::Ascribe(inner, self.first_type(&suffix)),
                K::Arms => {
                    head = range_of(suffix.tokens().next().as_ref(), &suffix);
                    Expr::Match {
                        form: MatchForm::Match,
                        scrutinee: inner,
                        arms: self.arms(&suffix),
                    }
                }
                K::Member => {
                    head = suffix.name().map_or(head, |name| name.text_range());
                    self.member(inner, &suffix)
                }
                kind if kind.is_expr() => Expr::Call {
                    callee: inner,
                    args: [self.expr(&suffix)].into(),
                },
                _ => continue,
            };
            inner = self.alloc(
                expr,
                suffix.text_range().cover_offset(node.text_range().start()),
                head,
            );
        }
        inner
    }

    /// A member is a field unless the language has built-in ones.
    fn member(&mut self, target: ExprId, node: &SyntaxNode) -> Expr {
        if let Some(content) = node.exprs().next() {
            return Expr::Binary(BinaryOp::SetBox, target, self.expr(&content));
        }
        let spelled: String = node
            .tokens()
            .skip(1)
            .map(|token| plain_spelling(token.text()).into_owned())
            .collect();
        match members::member(self.language, &spelled) {
            Some(op) => Expr::Unary(op, target),
            None => Expr::Field(target, Name::new(&spelled)),
        }
    }

    fn arms(&mut self, parent: &SyntaxNode) -> Box<[Arm]> {
        let arm = |node: SyntaxNode| {
            self.scoped(&node, |this| {
                let first = this.body.binders.len();
                let pat = this.whole_pattern(&node, BinderKind::Pattern, None);
                for binder in this.binders_since(first).collect::<Vec<_>>() {
                    this.enter(binder, this.map.range(Anchor::Pat(pat)).end());
                }
                Arm {
                    pat,
                    body: this.first_expr(&node),
                }
            })
        };
        let written = parent
            .nodes(|kind| kind == K::Arm)
            .filter(|node| !node.text_range().is_empty());
        written.map(arm).collect()
    }
}

/// Whether the brackets belong to `Box(e)`, `b.set(e)` or `exit(e)`, which cannot do without them.
fn holds_argument(brackets: &SyntaxNode) -> bool {
    brackets.parent().is_some_and(|parent| match parent.kind() {
        K::PrefixExpr => matches!(parent.lead(), K::BoxKw | K::ExitKw),
        kind => kind == K::Member,
    })
}
