//! Arguments that are passed by name. Each becomes a closure, which is called whenever an operator or
//! a call needs its value.

use super::call::Callee;
use super::*;

impl Compiler<'_> {
    /// A new register with `expr`, not yet evaluated.
    pub(super) fn delayed(&mut self, expr: ExprId) -> Reg {
        let a = self.pushed(|this, dest| this.lambda(None, &[], expr, dest));
        self.emit(Op::Make1 {
            dst: a,
            shape: shape::DELAYED,
            a,
        });
        a
    }

    /// A new register with the value of `expr`. A delayed one may give another, so this is a loop.
    pub(super) fn forced(&mut self, expr: ExprId) -> Reg {
        let src = self.push(expr);
        self.locate_expr(expr);
        let [again, done] = [self.code.label(), self.code.label()];
        self.code.bind(again);
        self.emit(Op::Case1 {
            src,
            shape: shape::DELAYED,
            dst: src,
            to: done,
        });
        self.invoke(Callee::Closure(src), &[], Dest::Reg(src));
        self.code.next = src + 1;
        self.emit(Op::Jump { to: again });
        self.code.bind(done);
        src
    }

    pub(super) fn call_by_name(
        &mut self,
        call: ExprId,
        callee: ExprId,
        argument: ExprId,
        dest: Dest,
    ) {
        // A tail call writes the first parameter's register, so the callee must not be there.
        self.code.reserve(1);
        let callee = self.forced(callee);
        self.locate_expr(call);
        self.expect_callee(Callee::Closure(callee), 1);
        let base = self.code.reserve(FIRST_PARAMETER as usize);
        let a = self.delayed(argument);
        if dest == Dest::Return {
            self.emit(Op::Move {
                dst: FIRST_PARAMETER,
                src: a,
            });
            self.emit(Op::TailCallClosure { callee });
        } else {
            self.resume(dest, base, Op::CallClosure1 { callee, a });
        }
    }
}
