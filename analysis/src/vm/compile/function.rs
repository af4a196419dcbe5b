//! Functions, flat closures and definitions.

use super::*;

/// The field of a `fix`'s closure that is zero until its body has given a value.
const HAS_VALUE: u32 = 1;

impl<'a> Compiler<'a> {
    fn new_function(&mut self, named: Option<SymbolId>) -> Target {
        let declaration = named.map(|symbol| self.declaration(symbol));
        let is_lazy = declaration.is_some_and(|(_, binder)| binder.kind == BinderKind::Lazy);
        let is_primitive = |owner: ItemView| {
            owner
                .body
                .exprs
                .values()
                .any(|expr| matches!(expr, Expr::Primitive(..)))
        };
        let may_fail =
            declaration.is_some_and(|(owner, _)| owner.item.key.in_library && is_primitive(owner));
        self.program.functions.push(FunctionInfo {
            name: declaration.map(|(_, binder)| binder.name.clone()),
            is_lazy,
            may_fail,
            entry: 0,
        });
        self.program.functions.len() as Target - 1
    }

    /// The function for a top-level name or a variant, which is compiled later.
    pub(super) fn entry(&mut self, symbol: SymbolId, entry: Entry) -> Target {
        self.entries
            .get(&(symbol, entry))
            .copied()
            .unwrap_or_else(|| {
                let function = self.new_function(Some(symbol));
                self.entries.insert((symbol, entry), function);
                self.queue.push((symbol, entry, function));
                function
            })
    }

    pub(super) fn queued(&mut self, symbol: SymbolId, entry: Entry, function: Target) {
        self.item = self.declaration(symbol).0;
        match self.item.def_of(symbol.binder) {
            Some(Def::Fun { params, body, .. }) => {
                let (now, later) = params.split_at(if entry == Entry::Curried {
                    1
                } else {
                    params.len()
                });
                self.function(
                    function,
                    Some(symbol).filter(|_| later.is_empty()),
                    now,
                    |this| this.lambda_body(later, *body),
                )
            }
            Some(Def::Val { init, .. }) => {
                self.function(function, None, &[], |this| this.expr(*init, Dest::Return))
            }
            _ => {
                let (shape, fields, _) = self.variant(symbol);
                let outer = std::mem::replace(&mut self.code, Builder::new(function));
                let first = self.code.reserve(fields);
                self.make_from(
                    shape,
                    &Vec::from_iter(first..self.code.next),
                    first,
                    Dest::Return,
                );
                std::mem::replace(&mut self.code, outer).finish(&mut self.program, fields);
                Vec::new()
            }
        };
    }

    /// Compiles a function, and returns the names that its closure must hold.
    fn function(
        &mut self,
        function: Target,
        itself: Option<SymbolId>,
        params: &[Param],
        body: impl FnOnce(&mut Self),
    ) -> Vec<SymbolId> {
        self.outer
            .push(std::mem::replace(&mut self.code, Builder::new(function)));
        for param in params
            .iter()
            .filter(|param| !self.item.body.is_type_param(param))
        {
            let reg = self.code.reserve(1);
            self.code.registers.insert(self.item.id(param.binder), reg);
        }
        let assigned = params
            .iter()
            .filter(|param| self.item.body.binders[param.binder].assigned);
        for param in Vec::from_iter(assigned) {
            self.define(
                param.binder,
                self.code.registers[&self.item.id(param.binder)],
            );
        }
        let arity = (self.code.next - FIRST_PARAMETER) as usize;
        if let Some(symbol) = itself {
            self.code.itself = Some((symbol, arity));
            if !self.is_top_level(symbol) {
                self.code.registers.insert(symbol, CLOSURE);
            }
        }
        treadle_syntax::ensure_stack(|| body(self));
        let code = std::mem::replace(&mut self.code, self.outer.pop().expect("pushed above"));
        let mut captures: Vec<_> = code
            .captures
            .iter()
            .map(|(symbol, field)| (*field, *symbol))
            .collect();
        captures.sort_by_key(|(field, _)| *field);
        code.finish(&mut self.program, arity);
        captures.into_iter().map(|(_, symbol)| symbol).collect()
    }

    fn lambda_body(&mut self, later: &[Param], body: ExprId) {
        if later.is_empty() {
            self.expr(body, Dest::Return)
        } else {
            self.lambda(None, later, body, Dest::Return)
        }
    }

    fn nested_function(
        &mut self,
        itself: Option<SymbolId>,
        params: &[Param],
        body: ExprId,
    ) -> (Target, Vec<SymbolId>) {
        let (now, later) = params.split_at(if self.language.semantics.curried {
            params.len().min(1)
        } else {
            params.len()
        });
        let function = self.new_function(itself);
        (
            function,
            self.function(function, itself, now, |this| this.lambda_body(later, body)),
        )
    }

    pub(super) fn lambda(
        &mut self,
        itself: Option<SymbolId>,
        params: &[Param],
        body: ExprId,
        dest: Dest,
    ) {
        let (function, captures) = self.nested_function(itself, params, body);
        self.closure(function, &captures, dest);
    }

    fn closure(&mut self, function: Target, captures: &[SymbolId], dest: Dest) {
        if captures.is_empty() {
            let slot = self.closures.get(&function).copied().unwrap_or_else(|| {
                let slot = self.layout.slot();
                self.program
                    .constants
                    .push((slot, Constant::Function(function as usize)));
                slot
            });
            self.closures.insert(function, slot);
            return self.produce(dest, |dst| Op::GetGlobal { dst, slot });
        }
        let free = self.code.next;
        if captures.len() <= 3 {
            let held: Vec<Reg> = captures.iter().map(|symbol| self.holder(*symbol)).collect();
            self.produce(dest, |dst| match held[..] {
                [a] => Op::Closure1 { dst, function, a },
                [a, b] => Op::Closure2 {
                    dst,
                    function,
                    a,
                    b,
                },
                _ => Op::Closure3 {
                    dst,
                    function,
                    a: held[0],
                    b: held[1],
                    c: held[2],
                },
            });
            self.code.next = free;
            return;
        }
        let count = captures.len() as u32;
        let regs: Option<Vec<Reg>> = captures
            .iter()
            .map(|symbol| self.code.registers.get(symbol).copied())
            .collect();
        let in_a_row = regs
            .filter(|regs| regs.windows(2).all(|pair| pair[1] == pair[0] + 1))
            .map(|regs| regs[0]);
        for symbol in captures.iter().filter(|_| in_a_row.is_none()) {
            self.pushed(|this, dest| this.read_holder(*symbol, dest));
        }
        self.produce(dest, |dst| Op::Closure {
            dst,
            function,
            first: in_a_row.unwrap_or(free),
            count,
        });
        self.code.next = free;
    }

    pub(super) fn static_closure(&mut self, symbol: SymbolId, entry: Entry, dest: Dest) {
        let function = self.entry(symbol, entry);
        self.closure(function, &[], dest);
    }

    /// Unrolling a function has no effect, so it is simply recursive. Any other body runs at each
    /// use of the name. PCF has no effects, so a use during the first run would come again in each.
    pub(super) fn fix(&mut self, binder: BinderId, body: ExprId, dest: Dest) {
        let symbol = self.item.id(binder);
        if let Expr::Lambda { params, body } = &self.item.body.exprs[body] {
            return self.lambda(Some(symbol), params, *body, dest);
        }
        self.unrolled.insert(symbol);
        let function = self.new_function(Some(symbol));
        let place = self.code.place;
        let captures = self.function(function, None, &[], |this| {
            this.code.registers.insert(symbol, CLOSURE);
            // The closure has no need to hold its own name, so that field holds the flag.
            this.code.captures.insert(symbol, HAS_VALUE);
            this.expr(body, Dest::Return);
        });
        let flag = self.pushed(|this, dest| this.load(dest, Value::ZERO));
        self.code.registers.insert(symbol, flag);
        let object = self.pushed(|this, dest| this.closure(function, &captures, dest));
        self.code.place = place;
        let src = self.pushed(|this, dest| this.invoke(call::Callee::Closure(object), &[], dest));
        self.load(Dest::Reg(flag), Value::boolean(true));
        self.emit(Op::SetField {
            object,
            field: HAS_VALUE,
            src: flag,
        });
        self.produce(dest, |dst| Op::Move { dst, src });
    }

    /// A use of the name of a `fix` whose body is not a function.
    pub(super) fn unroll(&mut self, symbol: SymbolId, dest: Dest) {
        let src = self.holder(symbol);
        let field = HAS_VALUE;
        let a =
            self.pushed(|this, dest| this.produce(dest, |dst| Op::GetField { dst, src, field }));
        let to = self.code.label();
        self.emit(Op::JumpIsNot { a, word: 0, to });
        self.emit(Op::Rare(Rare::NeedsItself));
        self.code.bind(to);
        self.invoke(call::Callee::Closure(src), &[], dest);
    }

    /// The items are one group of definitions.
    pub(super) fn top_level(&mut self, items: &[ItemView<'a>]) {
        let members = items.iter().flat_map(|item| {
            let defs = item.body.definitions().iter();
            defs.map(|def| (*item, &item.body.defs[*def]))
        });
        if self.reentrant.contains(&items[0].item.key) {
            return self.members(&Vec::from_iter(members));
        }
        // A top-level function is compiled when a use of it is.
        for member in members.filter(|(_, def)| matches!(def, Def::Val { .. } | Def::Lazy { .. })) {
            let free = self.code.next;
            self.members(&[member]);
            self.code.next = free;
            self.code.registers.clear();
        }
    }

    /// Gives a name the value in `src`.
    pub(super) fn define(&mut self, binder: BinderId, src: Reg) {
        let symbol = self.item.id(binder);
        let declared = &self.item.body.binders[binder];
        if self.is_top_level(symbol) {
            let slot = self.layout.global(symbol);
            return self.emit(Op::SetGlobal { slot, src });
        }
        if declared.may_change() && declared.captured {
            self.emit(Op::Make1 {
                dst: src,
                shape: shape::CELL,
                a: src,
            });
        }
        self.code.registers.insert(symbol, src);
    }

    pub(super) fn group(&mut self, group: &[DefId]) {
        let item = self.item;
        let members = group.iter().map(|def| (item, &item.body.defs[*def]));
        self.members(&Vec::from_iter(members));
    }

    fn members(&mut self, members: &[(ItemView<'a>, &'a Def)]) {
        // Every name gets its register first, since the closures of a group hold each other.
        for &(item, def) in members {
            self.item = item;
            match *def {
                Def::Val { pat, init, .. } => {
                    let src = if self.language.semantics.passes_by_name {
                        self.delayed(init)
                    } else if self.item.body.binds_variable(pat) {
                        self.push(init)
                    } else {
                        self.operand(init)
                    };
                    self.pattern(pat, src, None);
                }
                Def::Lazy { binder, .. } => {
                    let cell = self.pushed(|this, dest| {
                        this.produce(dest, |dst| Op::Make2 {
                            dst,
                            shape: shape::CELL,
                            a: 0,
                            b: 0,
                        })
                    });
                    self.define(binder, cell);
                }
                Def::Fun { binder, .. } => {
                    let reg = self.code.reserve(1);
                    self.define(binder, reg);
                }
                Def::Data { .. } | Def::Alias { .. } => {}
            }
        }
        let mut patches = Vec::new();
        for &(item, def) in members {
            self.item = item;
            if let Def::Fun {
                binder,
                params,
                body,
                ..
            } = def
            {
                let symbol = self.item.id(*binder);
                let object = self.code.registers[&symbol];
                let (function, captures) = self.nested_function(Some(symbol), params, *body);
                self.closure(function, &captures, Dest::Reg(object));
                let later = captures.iter().zip(1..).filter_map(|(captured, field)| {
                    Some((*self.code.registers.get(captured)?, field))
                });
                patches.extend(
                    later
                        .filter(|(src, _)| *src > object)
                        .map(|(src, field)| Op::SetField { object, field, src }),
                );
            }
        }
        patches.into_iter().for_each(|patch| self.emit(patch));
        for &(item, def) in members {
            self.item = item;
            if let Def::Lazy { binder, init, .. } = *def {
                self.delay(self.item.id(binder), init);
            }
        }
    }

    /// Puts in a lazy value's cell the closure that fills it. If that is entered again, the outer
    /// result is the last written.
    fn delay(&mut self, symbol: SymbolId, init: ExprId) {
        let function = self.new_function(Some(symbol));
        let free = self.code.next;
        let captures = self.function(function, None, &[], |this| {
            let src = this.operand(init);
            let cell = this.holder(symbol);
            this.emit(Op::Fulfil { cell, src });
        });
        let src = self.pushed(|this, dest| this.closure(function, &captures, dest));
        let object = self.holder(symbol);
        self.emit(Op::SetField {
            object,
            field: 1,
            src,
        });
        self.code.next = free;
    }
}
