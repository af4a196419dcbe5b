//! Calls. A known function is called directly, and a call in tail position reuses the frame.

use super::*;
use treadle_syntax::description::{Construct, Evaluation};

/// How many arguments a call instruction copies itself.
const COPIED: usize = 3;
/// The most parameters that a curried function is called with at once.
const UNCURRIED: usize = 16;

#[derive(Clone, Copy)]
pub(super) enum Callee {
    Known(Target),
    Closure(Reg),
    /// The function being compiled, in tail position.
    Itself,
}

/// `dst = src + word`, which cannot fail and so can wait until the other arguments are in place.
#[derive(Clone, Copy)]
struct Transfer {
    dst: Reg,
    src: Reg,
    word: i32,
}

impl Compiler<'_> {
    pub(super) fn call(&mut self, expr: ExprId, dest: Dest) {
        let mut head = expr;
        let mut args = Vec::new();
        let mut applied = 0;
        let mut first = None;
        while applied
            < if self.language.semantics.curried {
                UNCURRIED
            } else {
                1
            }
        {
            let (inner, given): (_, &[ExprId]) = match &self.item.body.exprs[head] {
                Expr::Call { callee, args } => (*callee, args),
                Expr::TypeApply(callee, _) => (*callee, &[]),
                _ => break,
            };
            first = first.or(Some((inner, given)));
            args.splice(0..0, given.iter().copied());
            head = inner;
            applied += 1;
        }
        if let Expr::Instantiate(callee, _) = self.item.body.exprs[head] {
            head = callee;
        }
        if let Expr::Name { name, .. } = self.item.body.exprs[head]
            && let Some(symbol) = self.item.resolve(name)
        {
            let (owner, binder) = self.declaration(symbol);
            let is_complete = match owner.def_of(symbol.binder) {
                Some(Def::Fun { params, .. }) if self.language.semantics.curried => {
                    params.len() == applied
                }
                Some(Def::Fun { params, .. }) => {
                    let is_value = |param: &&Param| !owner.body.is_type_param(param);
                    params.iter().filter(is_value).count() == args.len()
                }
                _ => false,
            };
            let top_level = self.is_top_level(symbol);
            if binder.kind == BinderKind::Variant {
                let (shape, ..) = self.variant(symbol);
                return self.make(shape, &args, dest);
            } else if dest == Dest::Return
                && self.code.itself == Some((symbol, args.len()))
                && if top_level { is_complete } else { applied == 1 }
            {
                return self.invoke(Callee::Itself, &args, dest);
            } else if is_complete && top_level {
                if self.inline(symbol, &args, dest) {
                    return;
                }
                let function = self.entry(symbol, Entry::Direct);
                return self.invoke(Callee::Known(function), &args, dest);
            }
        }
        let (callee, args) = first.expect("a call has a callee");
        if self.language.semantics.passes_by_name {
            return self.call_by_name(expr, callee, args[0], dest);
        }
        if self.language.has(Construct::FirstOrderFunctions) {
            // The function is not defined, which its rule finds out after the argument has run.
            self.expr(args[0], Dest::Nowhere);
            self.locate_expr(callee);
            return self.emit(Op::Rare(Rare::UnknownFunction));
        }
        let callee = self.operand(callee);
        self.locate_expr(expr);
        self.invoke(Callee::Closure(callee), args, dest);
    }

    pub(super) fn invoke(&mut self, callee: Callee, args: &[ExprId], dest: Dest) {
        if !self.checks_callee_last() {
            self.expect_callee(callee, args.len());
        }
        // A frame that is kept shows where the user's code entered a library function that failed.
        let enters_library = match callee {
            Callee::Known(function) => self.program.functions[function as usize].may_fail,
            _ => false,
        };
        if dest == Dest::Return && !enters_library {
            return self.tail_call(callee, args);
        }
        let place = self.code.place;
        let base = self.code.reserve(FIRST_PARAMETER as usize);
        let mut regs = [base + FIRST_PARAMETER; COPIED];
        for (n, arg) in args.iter().enumerate() {
            match self.register_of(*arg).filter(|_| n < COPIED) {
                Some(reg) => (regs[n], _) = (reg, self.code.reserve(1)),
                None if n < COPIED => regs[n] = self.push(*arg),
                None => drop(self.push(*arg)),
            }
        }
        self.code.place = place;
        if self.checks_callee_last() {
            self.expect_callee(callee, args.len());
        }
        let [a, b, c] = regs;
        self.resume(
            dest,
            base,
            match callee {
                Callee::Known(function) if args.len() <= 1 => Op::Call1 { function, a },
                Callee::Known(function) if args.len() == 2 => Op::Call2 { function, a, b },
                Callee::Known(function) => Op::Call { function, a, b, c },
                Callee::Closure(callee) if args.len() <= 1 => Op::CallClosure1 { callee, a },
                Callee::Closure(callee) => Op::CallClosure { callee, a, b, c },
                Callee::Itself => unreachable!("only a tail call is to itself"),
            },
        );
    }

    /// A machine looks at the callee only once the arguments are on its stack.
    fn checks_callee_last(&self) -> bool {
        self.language.evaluation == Evaluation::Machine
    }

    pub(super) fn expect_callee(&mut self, callee: Callee, arguments: usize) {
        if let Callee::Closure(src) = callee {
            self.expect(src, Want::Function(arguments as u32));
        }
    }

    /// A call whose frame starts at `base`.
    pub(super) fn resume(&mut self, dest: Dest, base: Reg, call: Op) {
        self.emit(call);
        self.await_value(dest, base);
    }

    /// The place where a call, or a continuation, goes on with its value.
    pub(super) fn await_value(&mut self, dest: Dest, base: Reg) {
        let handler = self.code.handler.map(|handler| handler.catch);
        self.produce(dest, |dst| Op::Resume { dst, base, handler });
    }

    /// Each argument is computed straight into its parameter's register, unless something still
    /// needs that.
    fn tail_call(&mut self, mut callee: Callee, args: &[ExprId]) {
        let place = self.code.place;
        let end = FIRST_PARAMETER + args.len() as Reg;
        self.code
            .reserve(end.saturating_sub(self.code.next) as usize);
        let waiting: Vec<_> = args
            .iter()
            .zip(FIRST_PARAMETER..)
            .map(|(arg, dst)| self.transfer(*arg, dst))
            .collect();
        let mut transfers: Vec<Transfer> = waiting.iter().flatten().copied().collect();
        if let Callee::Closure(reg) = &mut callee
            && (FIRST_PARAMETER..end).contains(reg)
            && !transfers
                .iter()
                .any(|kept| (kept.dst, kept.src, kept.word) == (*reg, *reg, 0))
        {
            *reg = self.pushed(|this, dest| this.produce(dest, |dst| Op::Move { dst, src: *reg }));
        }
        for (n, dst) in (0..args.len())
            .zip(FIRST_PARAMETER..)
            .filter(|(n, _)| waiting[*n].is_none())
        {
            let needed = args.len() > UNCURRIED
                || transfers.iter().any(|transfer| transfer.src == dst)
                || args[n + 1..].iter().any(|later| self.may_use(*later, dst));
            if needed {
                transfers.push(Transfer {
                    dst,
                    src: self.push(args[n]),
                    word: 0,
                });
            } else {
                self.expr(args[n], Dest::Reg(dst));
            }
        }
        self.code.place = place;
        self.transfer_all(transfers);
        if self.checks_callee_last() {
            self.expect_callee(callee, args.len());
        }
        match callee {
            Callee::Known(function) => self.emit(Op::TailCall { function }),
            Callee::Closure(callee) => self.emit(Op::TailCallClosure { callee }),
            Callee::Itself => self.code.repeat(),
        }
    }

    fn transfer(&self, arg: ExprId, dst: Reg) -> Option<Transfer> {
        let (source, word) = match self.item.body.exprs[arg] {
            _ if self.language.needs_guards() || self.language.semantics.wraps_at_31_bits => {
                (arg, 0)
            }
            Expr::Binary(BinaryOp::Add, left, right) => (left, self.word(right)?),
            Expr::Binary(BinaryOp::Subtract, left, right) => (left, -self.word(right)?),
            _ => (arg, 0),
        };
        Some(Transfer {
            dst,
            src: self.register_of(source)?,
            word,
        })
    }

    fn may_use(&self, expr: ExprId, reg: Reg) -> bool {
        self.may_contain(expr, |part| match *part {
            Expr::Name { name, .. } | Expr::Assign(name, _) => {
                self.item
                    .resolve(name)
                    .and_then(|symbol| self.code.registers.get(&symbol))
                    == Some(&reg)
            }
            _ => false,
        })
    }

    /// Performs the transfers as if all at once.
    fn transfer_all(&mut self, mut transfers: Vec<Transfer>) {
        transfers.retain(|transfer| transfer.dst != transfer.src || transfer.word != 0);
        // Sums first, so that the plain moves stand together and fuse.
        transfers.sort_by_key(|transfer| transfer.word != 0);
        let mut readers = FxHashMap::<Reg, usize>::default();
        transfers
            .iter()
            .filter(|transfer| transfer.src != transfer.dst)
            .for_each(|transfer| *readers.entry(transfer.src).or_default() += 1);
        let mut blocked = Vec::new();
        while let Some(next) = transfers.len().checked_sub(1) {
            let is_free =
                |transfer: &Transfer| readers.get(&transfer.dst).is_none_or(|count| *count == 0);
            let mut latest = transfers.iter().rev().take(UNCURRIED);
            let position = latest.position(is_free).map(|back| next - back);
            let Transfer { mut dst, src, word } = transfers.remove(position.unwrap_or(next));
            readers
                .entry(src)
                .and_modify(|count| *count -= usize::from(src != dst));
            if position.is_none() {
                let parked = self.code.reserve(1);
                blocked.push(Op::Move {
                    dst: std::mem::replace(&mut dst, parked),
                    src: parked,
                });
            }
            self.emit(if word == 0 {
                Op::Move { dst, src }
            } else {
                Op::AddWord { dst, a: src, word }
            });
        }
        blocked.into_iter().for_each(|op| self.emit(op));
    }

    /// Compiles a small function that calls none and cannot fail in place of a call to it.
    fn inline(&mut self, symbol: SymbolId, args: &[ExprId], dest: Dest) -> bool {
        let caller = self.item;
        let (owner, _) = self.declaration(symbol);
        let Some(Def::Fun { params, body, .. }) = owner.def_of(symbol.binder) else {
            return false;
        };
        self.item = owner;
        let is_leaf = !self.language.needs_guards() && self.is_leaf(*body);
        self.item = caller;
        if is_leaf {
            let regs: Vec<Reg> = args.iter().map(|arg| self.operand(*arg)).collect();
            let values = params
                .iter()
                .filter(|param| !owner.body.is_type_param(param));
            // Inside the function's own closure, these names already have a meaning.
            let hidden: Vec<_> = values
                .map(|param| owner.id(param.binder))
                .zip(regs)
                .map(|(name, reg)| (name, self.code.registers.insert(name, reg)))
                .collect();
            self.item = owner;
            let was_inlining = std::mem::replace(&mut self.is_inlining, true);
            self.expr(*body, dest);
            self.is_inlining = was_inlining;
            self.item = caller;
            for (name, reg) in hidden {
                match reg {
                    Some(reg) => self.code.registers.insert(name, reg),
                    None => self.code.registers.remove(&name),
                };
            }
        }
        is_leaf
    }

    /// Making a closure calls nothing, whatever its body does. That body is compiled again for each
    /// call, so only the outermost of several such calls is inlined.
    fn is_leaf(&self, body: ExprId) -> bool {
        if matches!(self.item.body.exprs[body], Expr::Lambda { .. }) {
            return !self.is_inlining && !self.may_contain(body, |_| false);
        }
        !self.may_contain(body, |part| self.may_call_or_fail(part))
    }

    fn may_call_or_fail(&self, expr: &Expr) -> bool {
        let kind_of = |expr: ExprId| match self.item.body.exprs[expr] {
            Expr::Name { name, .. } => self
                .item
                .resolve(name)
                .map(|symbol| self.declaration(symbol).1.kind),
            _ => None,
        };
        match *expr {
            Expr::Call { callee, .. } => kind_of(callee) != Some(BinderKind::Variant),
            Expr::Binary(BinaryOp::Divide | BinaryOp::Remainder, _, divisor) => {
                self.word(divisor).is_none_or(|word| word == 0)
            }
            Expr::Lambda { .. } | Expr::TypeApply(..) | Expr::Fold { .. } | Expr::Primitive(..) => {
                true
            }
            Expr::Let { ref groups, .. } => groups
                .iter()
                .any(|group| self.item.body.is_recursive(group)),
            _ => false,
        }
    }
}
