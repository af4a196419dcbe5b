//! Expressions other than operators, calls, functions and matches.

use super::*;

impl Compiler<'_> {
    pub(super) fn expr(&mut self, expr: ExprId, dest: Dest) {
        let free = self.code.next;
        treadle_syntax::ensure_stack(|| self.expr_here(expr, dest));
        self.code.next = free;
    }

    fn expr_here(&mut self, expr: ExprId, dest: Dest) {
        self.locate_expr(expr);
        match &self.item.body.exprs[expr] {
            Expr::Int(number) => match i32::try_from(number)
                .ok()
                .and_then(|number| number.checked_mul(2))
            {
                Some(word) => self.load(dest, Value(word.into())),
                None => self.constant(dest, Constant::Int(number.clone())),
            },
            Expr::Bool(truth) => self.load(dest, Value::boolean(*truth)),
            Expr::Unit => self.load(dest, Value::constant(shape::UNIT)),
            Expr::Nil => self.load(dest, Value::constant(shape::NIL)),
            Expr::Str(units) => self.constant(
                dest,
                Constant::Bytes(units.iter().map(|unit| *unit as u8).collect()),
            ),
            Expr::Exit(_) | Expr::Abort(..) | Expr::Missing | Expr::Hole => {
                self.item
                    .body
                    .children(expr)
                    .into_iter()
                    .for_each(|operand| self.expr(operand, Dest::Nowhere));
                if let Expr::Exit(_) = self.item.body.exprs[expr] {
                    self.locate_expr(expr);
                }
                self.emit(Op::Rare(Rare::Exit));
            }
            Expr::Name { name, .. } => self.name(*name, dest),
            &Expr::Unary(op, operand) => self.unary(expr, op, operand, dest),
            &Expr::Binary(op, left, right) => self.binary(expr, op, left, right, dest),
            &Expr::If {
                condition,
                then,
                otherwise,
            } => {
                let otherwise = |this: &mut Self| match otherwise {
                    Some(otherwise) => this.expr(otherwise, dest),
                    None => this.load(dest, Value::constant(shape::UNIT)),
                };
                self.choose(
                    expr,
                    condition,
                    dest,
                    |this| this.expr(then, dest),
                    otherwise,
                );
            }
            Expr::Sequence(parts) => {
                for (n, part) in parts.iter().enumerate() {
                    self.expr(
                        *part,
                        if n + 1 == parts.len() {
                            dest
                        } else {
                            Dest::Nowhere
                        },
                    );
                }
            }
            Expr::Let { groups, body } => {
                groups.iter().for_each(|group| self.group(group));
                self.expr(*body, dest);
            }
            Expr::Lambda { params, body } => self.lambda(None, params, *body, dest),
            &Expr::Fix { param, body } => self.fix(param.binder, body, dest),
            Expr::Call { .. } | Expr::TypeApply(..) => self.call(expr, dest),
            &Expr::Assign(name, value) => self.assign(name, value, dest),
            Expr::Match {
                scrutinee, arms, ..
            } => self.match_arms(expr, *scrutinee, arms, dest),
            Expr::Fold {
                units,
                function,
                seed,
            } => self.fold(expr, units, *function, *seed, dest),
            Expr::Tuple(parts) => self.make(shape::TUPLE, parts, dest),
            Expr::Record(fields) => {
                let (names, values): (Vec<_>, Vec<_>) = fields.iter().cloned().unzip();
                let shape = self.layout.shape(Shape::Record(names.into()));
                self.make(shape, &values, dest);
            }
            Expr::Field(target, name) => {
                let src = self.operand(*target);
                let label = self.layout.shape(Shape::Text(name.clone()));
                self.produce(dest, |dst| Op::Rare(Rare::Select { dst, src, label }));
            }
            Expr::Construct(construct) => {
                let (shape, ..) = self.variant(
                    self.item
                        .resolve(construct.name)
                        .expect("a checked constructor is in scope"),
                );
                self.make(shape, &construct.args, dest);
            }
            &Expr::Inject { side, types, value } => {
                let [left, right] =
                    types.map(|ty| self.item.file.show_type(self.item.checked().annotation(ty)));
                let spelling = self.layout.shape(Shape::Text(Name::new(&format!(
                    "{}[{left}, {right}]",
                    side.keyword()
                ))));
                let a = self.operand(value);
                let b = self.pushed(|this, dest| this.load(dest, Value(2 * i64::from(spelling))));
                self.produce(dest, |dst| Op::Make2 {
                    dst,
                    shape: shape::LEFT + side as u32,
                    a,
                    b,
                });
            }
            &Expr::Capture(name, body) => self.capture(name, body, dest),
            &Expr::Throw(value) => self.throw(expr, value),
            &Expr::Try { body, handler } => self.try_catch(body, handler, dest),
            &Expr::Return(value) => self.early_return(value),
            Expr::Ascribe(inner, _) | Expr::Instantiate(inner, _) => self.expr(*inner, dest),
            Expr::Primitive(primitive, operands) => {
                let regs: Vec<Reg> = operands
                    .iter()
                    .map(|binder| self.holder(self.item.id(*binder)))
                    .collect();
                self.produce(dest, |dst| {
                    Op::Rare(Rare::Primitive {
                        primitive: *primitive,
                        dst,
                        a: regs[0],
                        b: regs[regs.len() - 1],
                    })
                });
            }
        }
    }

    /// `then` or `otherwise`, each of which delivers to `dest`.
    pub(super) fn choose(
        &mut self,
        owner: ExprId,
        condition: ExprId,
        dest: Dest,
        then: impl FnOnce(&mut Self),
        otherwise: impl FnOnce(&mut Self),
    ) {
        let second = self.code.label();
        let end = self.code.label();
        self.branch(owner, condition, false, second);
        then(self);
        let is_bare_if = matches!(
            self.item.body.exprs[owner],
            Expr::If {
                otherwise: None,
                ..
            }
        );
        if dest != Dest::Return && !(is_bare_if && dest == Dest::Nowhere) {
            self.emit(Op::Jump { to: end });
        }
        self.code.bind(second);
        otherwise(self);
        self.code.bind(end);
    }

    pub(super) fn make(&mut self, shape: u32, fields: &[ExprId], dest: Dest) {
        let place = self.code.place;
        let first = self.code.next;
        let regs: Vec<Reg> = fields
            .iter()
            .map(|field| {
                if fields.len() <= 3 {
                    self.operand(*field)
                } else {
                    self.push(*field)
                }
            })
            .collect();
        self.code.place = place;
        self.make_from(shape, &regs, first, dest);
    }

    /// More than three fields must lie in a row from `first`.
    pub(super) fn make_from(&mut self, shape: u32, regs: &[Reg], first: Reg, dest: Dest) {
        match *regs {
            [] => self.load(dest, Value::constant(shape)),
            [a] => self.produce(dest, |dst| Op::Make1 { dst, shape, a }),
            [a, b] => self.produce(dest, |dst| Op::Make2 { dst, shape, a, b }),
            [a, b, c] => self.produce(dest, |dst| Op::Make3 {
                dst,
                shape,
                a,
                b,
                c,
            }),
            _ => self.produce(dest, |dst| Op::Make {
                dst,
                shape,
                first,
                count: regs.len() as u32,
            }),
        }
    }

    pub(super) fn is_top_level(&self, symbol: SymbolId) -> bool {
        index(symbol.binder) < self.declaration(symbol).0.body.exported
            && !self.reentrant.contains(&symbol.item)
    }

    /// What stands for a variable: its value, or the cell that holds it.
    pub(super) fn read_holder(&mut self, symbol: SymbolId, dest: Dest) {
        if self.is_top_level(symbol) {
            let slot = self.layout.global(symbol);
            self.produce(dest, |dst| Op::GetGlobal { dst, slot });
        } else if let Some(&src) = self.code.registers.get(&symbol) {
            self.produce(dest, |dst| Op::Move { dst, src });
        } else {
            let fresh = 1 + self.code.captures.len() as u32;
            let field = *self.code.captures.entry(symbol).or_insert(fresh);
            self.produce(dest, |dst| Op::GetField {
                dst,
                src: CLOSURE,
                field,
            });
        }
    }

    pub(super) fn holder(&mut self, symbol: SymbolId) -> Reg {
        let register = self.code.registers.get(&symbol).copied();
        let own = register.filter(|_| !self.is_top_level(symbol));
        own.unwrap_or_else(|| self.pushed(|this, dest| this.read_holder(symbol, dest)))
    }

    fn name(&mut self, name: UseId, dest: Dest) {
        let Some(symbol) = self.item.resolve(name) else {
            return self.emit(Op::Rare(Rare::Unbound));
        };
        let binder = self.declaration(symbol).1;
        let top_level = self.is_top_level(symbol);
        match binder.kind {
            BinderKind::Variant => match self.variant(symbol) {
                (shape, ..) if !self.language.notation.bare_variants => {
                    self.constructor(symbol, shape, dest)
                }
                (shape, 0, _) => self.load(dest, Value::constant(shape)),
                _ => self.static_closure(symbol, Entry::Direct, dest),
            },
            BinderKind::Function if top_level => self.static_closure(
                symbol,
                if self.language.semantics.curried {
                    Entry::Curried
                } else {
                    Entry::Direct
                },
                dest,
            ),
            // The library's values are pure, so each use computes them and no run starts by doing
            // so.
            BinderKind::Val if top_level && symbol.item.in_library => {
                let function = self.entry(symbol, Entry::Direct);
                self.invoke(call::Callee::Known(function), &[], dest);
            }
            BinderKind::Lazy => {
                let cell = self.holder(symbol);
                self.resume(dest, self.code.next, Op::Force { cell });
            }
            _ if binder.may_change() && binder.captured && !top_level => {
                let src = self.holder(symbol);
                self.produce(dest, |dst| Op::GetField { dst, src, field: 0 });
            }
            BinderKind::Fix if self.unrolled.contains(&symbol) => self.unroll(symbol, dest),
            _ => self.read_holder(symbol, dest),
        }
    }

    /// A closure that can be told from others, since it prints with its variant's name.
    fn constructor(&mut self, symbol: SymbolId, variant: u32, dest: Dest) {
        let function = self.entry(symbol, Entry::Direct);
        let [a, b] = [shape::CONSTRUCTOR, variant]
            .map(|shape| self.pushed(|this, dest| this.load(dest, Value::constant(shape))));
        self.produce(dest, |dst| Op::Closure2 {
            dst,
            function,
            a,
            b,
        });
    }

    fn assign(&mut self, name: UseId, value: ExprId, dest: Dest) {
        let Some(symbol) = self.item.resolve(name) else {
            self.expr(value, Dest::Nowhere);
            self.locate(Anchor::Use(name), Anchor::Use(name));
            return self.emit(Op::Rare(Rare::Unbound));
        };
        let src;
        if self.is_top_level(symbol) {
            src = self.operand(value);
            let slot = self.layout.global(symbol);
            self.emit(Op::SetGlobal { slot, src });
        } else if self.declaration(symbol).1.captured {
            src = self.operand(value);
            let object = self.holder(symbol);
            self.emit(Op::SetField {
                object,
                field: 0,
                src,
            });
        } else {
            src = self.code.registers[&symbol];
            self.expr(value, Dest::Reg(src));
        }
        match self.language.semantics.every_name_is_variable {
            true => self.produce(dest, |dst| Op::Move { dst, src }),
            false => self.load(dest, Value::constant(shape::UNIT)),
        }
    }

    fn fold(&mut self, expr: ExprId, units: &[u16], function: ExprId, seed: ExprId, dest: Dest) {
        let callee = self.operand(function);
        let src = self.push(seed);
        self.locate_expr(expr);
        let base = self.code.reserve(5);
        for unit in units.iter().rev() {
            let a = base + FIRST_PARAMETER;
            self.emit(Op::Load {
                dst: a,
                word: 2 * i32::from(*unit),
            });
            self.resume(
                Dest::Reg(src),
                base,
                Op::CallClosure {
                    callee,
                    a,
                    b: src,
                    c: a,
                },
            );
        }
        self.produce(dest, |dst| Op::Move { dst, src });
    }
}
