//! Operators. A comparison is fused with the branch that it decides.

use super::*;

impl Compiler<'_> {
    /// A literal, or a negated one.
    fn number(&self, expr: ExprId) -> Option<i32> {
        let literal = |expr: ExprId| {
            if let Expr::Int(number) = &self.item.body.exprs[expr] {
                i32::try_from(number).ok()
            } else {
                None
            }
        };
        match self.item.body.exprs[expr] {
            Expr::Unary(UnaryOp::Negate, inner) if !self.language.semantics.wraps_at_31_bits => {
                literal(inner)?.checked_neg()
            }
            _ => literal(expr),
        }
    }

    /// The word of a literal that is small enough to be negated or stepped by one.
    pub(super) fn word(&self, expr: ExprId) -> Option<i32> {
        self.number(expr)
            .filter(|number| number.unsigned_abs() < (1 << 30) - 1)
            .map(|number| 2 * number)
    }

    fn arithmetic(&mut self, dest: Dest, make: impl FnOnce(Reg) -> Op) {
        if !self.language.semantics.wraps_at_31_bits {
            return self.produce(dest, make);
        }
        let dst = if let Dest::Reg(dst) = dest {
            dst
        } else {
            self.code.next
        };
        self.emit(make(dst));
        self.produce(dest, |dst| Op::Wrap31 { dst });
    }

    pub(super) fn unary(&mut self, expr: ExprId, op: UnaryOp, operand: ExprId, dest: Dest) {
        if matches!(op, UnaryOp::Not | UnaryOp::IsEmpty | UnaryOp::NonEmpty) {
            return self.truth(expr, dest);
        }
        if let Some(word) = self.word(expr) {
            return self.load(dest, Value(word.into()));
        }
        let src = self.operand(operand);
        self.locate_expr(expr);
        let (want, field) = match op {
            UnaryOp::Negate => {
                return self.arithmetic(dest, |dst| Op::MultiplyBy {
                    dst,
                    a: src,
                    number: -1,
                });
            }
            UnaryOp::Is(kind) => {
                return self.produce(dest, |dst| Op::Rare(Rare::Is { dst, src, kind }));
            }
            UnaryOp::Head | UnaryOp::Tail => (Want::NonEmptyList, u32::from(op == UnaryOp::Tail)),
            UnaryOp::Project(position) => (Want::Tuple(position + 1), position),
            UnaryOp::GetBox => (Want::Box, 0),
            UnaryOp::NewBox => return self.make_from(shape::BOX, &[src], src, dest),
            _ => {
                return self.produce(dest, |dst| Op::AddWord {
                    dst,
                    a: src,
                    word: 2,
                });
            }
        };
        self.expect(src, want);
        self.produce(dest, |dst| Op::GetField { dst, src, field });
    }

    pub(super) fn binary(
        &mut self,
        expr: ExprId,
        op: BinaryOp,
        left: ExprId,
        right: ExprId,
        dest: Dest,
    ) {
        use BinaryOp::*;
        match op {
            And | Or if self.language.derived_forms.logic_tests_both => {
                return self.truth(expr, dest);
            }
            And => {
                return self.choose(
                    expr,
                    left,
                    dest,
                    |this| this.expr(right, dest),
                    |this| this.load(dest, Value::boolean(false)),
                );
            }
            Or => {
                return self.choose(
                    expr,
                    left,
                    dest,
                    |this| this.load(dest, Value::boolean(true)),
                    |this| this.expr(right, dest),
                );
            }
            _ if op.is_comparison() => return self.truth(expr, dest),
            SetBox => return self.set_box(expr, left, right, dest),
            _ => {}
        }
        let (left, right) = if matches!(op, Add | Multiply) && self.number(left).is_some() {
            (right, left)
        } else {
            (left, right)
        };
        let a = self.left_operand(left, right);
        self.locate_expr(expr);
        let power = |number: i32| (number.count_ones() == 1).then_some(number.trailing_zeros());
        match (op, self.word(right), self.number(right)) {
            (Add, Some(word), _) => {
                return self.arithmetic(dest, |dst| Op::AddWord { dst, a, word });
            }
            (Subtract, Some(word), _) => {
                return self.arithmetic(dest, |dst| Op::AddWord {
                    dst,
                    a,
                    word: -word,
                });
            }
            (Multiply, _, Some(number)) => {
                return self.arithmetic(dest, |dst| Op::MultiplyBy { dst, a, number });
            }
            (Divide, _, Some(number @ 1..)) => {
                return self.produce(dest, |dst| match power(number) {
                    Some(shift) => Op::DivideByPower { dst, a, shift },
                    None => Op::DivideBy {
                        dst,
                        a,
                        divisor: Divisor::new(number),
                    },
                });
            }
            (Remainder, _, Some(number @ 1..)) => {
                return self.produce(dest, |dst| match power(number) {
                    Some(shift) => Op::RemainderByPower { dst, a, shift },
                    None => Op::RemainderBy {
                        dst,
                        a,
                        divisor: Divisor::new(number),
                    },
                });
            }
            _ => {}
        }
        let b = self.left_operand(right, right);
        self.locate_expr(expr);
        match op {
            Add => self.arithmetic(dest, |dst| Op::Add { dst, a, b }),
            Subtract => self.arithmetic(dest, |dst| Op::Subtract { dst, a, b }),
            Multiply => self.arithmetic(dest, |dst| Op::Multiply { dst, a, b }),
            Divide => self.arithmetic(dest, |dst| Op::Divide { dst, a, b }),
            Remainder => self.produce(dest, |dst| Op::Remainder { dst, a, b }),
            Concat => {
                self.expect(a, Want::String);
                self.expect(b, Want::String);
                self.produce(dest, |dst| Op::Rare(Rare::Concat { dst, a, b }))
            }
            _ => {
                self.expect(b, Want::List);
                self.produce(dest, |dst| Op::Make2 {
                    dst,
                    shape: shape::CONS,
                    a,
                    b,
                });
            }
        }
    }

    fn set_box(&mut self, expr: ExprId, target: ExprId, content: ExprId, dest: Dest) {
        let object = self.operand(target);
        self.locate_expr(expr);
        self.expect(object, Want::Box);
        let src = self.operand(content);
        self.emit(Op::SetField {
            object,
            field: 0,
            src,
        });
        self.produce(dest, |dst| Op::Move { dst, src });
    }

    /// Like `operand`, but reads a `var` in place if `later` cannot assign to it.
    fn left_operand(&mut self, expr: ExprId, later: ExprId) -> Reg {
        if self.language.semantics.passes_by_name {
            return self.forced(expr);
        }

        let variable = match self.item.body.exprs[expr] {
            Expr::Name { name, .. } => self
                .item
                .resolve(name)
                .filter(|symbol| symbol.item == self.item.item.key),
            _ => None,
        };
        let unshared = variable.filter(|symbol| {
            matches!(
                self.item.body.binders[symbol.binder],
                Binder {
                    kind: BinderKind::Var,
                    captured: false,
                    ..
                }
            )
        });
        let reg = unshared.and_then(|symbol| self.code.registers.get(&symbol).copied());
        reg.filter(|_| !self.may_contain(later, |expr| matches!(expr, Expr::Assign(..))))
            .unwrap_or_else(|| self.operand(expr))
    }

    /// Whether some part of `expr` is `wanted`. A large expression is assumed to have one, which
    /// bounds the search.
    pub(super) fn may_contain(&self, expr: ExprId, wanted: impl Fn(&Expr) -> bool) -> bool {
        let mut pending = vec![expr];
        let mut budget = 0..48;
        while let Some(next) = pending.pop() {
            if budget.next().is_none() || wanted(&self.item.body.exprs[next]) {
                return true;
            }
            pending.extend(self.item.body.children(next));
        }
        false
    }

    fn truth(&mut self, expr: ExprId, dest: Dest) {
        self.choose(
            expr,
            expr,
            dest,
            |this| this.load(dest, Value::boolean(true)),
            |this| this.load(dest, Value::boolean(false)),
        );
    }

    /// Jumps to `to` if `condition`, which `owner` tests, has the value `when`.
    pub(super) fn branch(&mut self, owner: ExprId, condition: ExprId, when: bool, to: Label) {
        let free = self.code.next;
        treadle_syntax::ensure_stack(|| match self.item.body.exprs[condition] {
            Expr::Unary(UnaryOp::Not, inner) => self.branch(condition, inner, !when, to),
            Expr::Binary(op @ (BinaryOp::And | BinaryOp::Or), left, right) => {
                let decisive = op == BinaryOp::Or;
                let past = self.code.label();
                self.branch(
                    condition,
                    left,
                    decisive,
                    if when == decisive { to } else { past },
                );
                self.branch(owner, right, when, to);
                self.code.bind(past);
            }
            Expr::Binary(op, left, right) if op.is_comparison() => {
                let jump = self.comparison(condition, op, left, right, to);
                self.jump_when(when, jump, to);
            }
            Expr::Unary(op @ (UnaryOp::IsEmpty | UnaryOp::NonEmpty), list) => {
                let a = self.operand(list);
                self.locate_expr(condition);
                self.expect(a, Want::List);
                self.jump_when(
                    when == (op == UnaryOp::IsEmpty),
                    Op::JumpIs {
                        a,
                        word: Value::constant(shape::NIL).0 as i32,
                        to,
                    },
                    to,
                );
            }
            _ => {
                let a = self.operand(condition);
                self.locate(Anchor::Expr(condition), Anchor::Head(owner));
                self.expect(a, Want::Boolean);
                self.emit(Op::JumpIs {
                    a,
                    word: Value::boolean(when).0 as i32,
                    to,
                });
            }
        });
        self.code.next = free;
    }

    fn jump_when(&mut self, when: bool, jump: Op, to: Label) {
        self.emit(jump.negated(to).filter(|_| !when).unwrap_or(jump));
    }

    /// The jump that is taken when the comparison holds.
    fn comparison(
        &mut self,
        expr: ExprId,
        op: BinaryOp,
        left: ExprId,
        right: ExprId,
        to: Label,
    ) -> Op {
        use BinaryOp::*;
        let is_structural = self.language.semantics.equality_is_structural;
        let a = self.left_operand(left, right);
        if let Some(word) = self.word(right) {
            self.locate_expr(expr);
            if matches!(op, Equal | NotEqual) && !is_structural {
                self.expect(a, Want::Integer);
            }
            return match op {
                Equal => Op::JumpIs { a, word, to },
                NotEqual => Op::JumpIsNot { a, word, to },
                Less => Op::JumpBelow { a, word, to },
                LessEqual => Op::JumpBelow {
                    a,
                    word: word + 2,
                    to,
                },
                Greater => Op::JumpAtLeast {
                    a,
                    word: word + 2,
                    to,
                },
                _ => Op::JumpAtLeast { a, word, to },
            };
        }
        let b = self.left_operand(right, right);
        self.locate_expr(expr);
        match op {
            Equal | NotEqual if is_structural => {
                let dst = self.code.reserve(1);
                self.emit(Op::Rare(Rare::Equal { dst, a, b }));
                Op::JumpIs {
                    a: dst,
                    word: Value::boolean(op == Equal).0 as i32,
                    to,
                }
            }
            Equal => Op::JumpEqual { a, b, to },
            NotEqual => Op::JumpUnequal { a, b, to },
            Less => Op::JumpLess { a, b, to },
            LessEqual => Op::JumpLessEqual { a, b, to },
            Greater => Op::JumpLess { a: b, b: a, to },
            _ => Op::JumpLessEqual { a: b, b: a, to },
        }
    }
}
