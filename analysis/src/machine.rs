//! The fast way to run a program: a compiler and a register machine. It shares no rule with the
//! semantics.
//!
//! This file is the only way in, and it takes only a `Runnable`.

mod compile;
mod failure;
mod vm;

use crate::file::Runnable;
use crate::names::ItemKey;
use crate::run::{Ending, REPORT_BYTES, Setting};
use compile::Layout;
use vm::Machine;

/// A machine and what has been compiled for it. A REPL keeps one for all its inputs.
#[derive(Default)]
pub struct Session {
    layout: Layout,
    machine: Machine,
}

/// Runs `code` on a machine of its own.
pub fn run(code: &Runnable, setting: Setting) -> Ending {
    let mut session = Session {
        layout: Layout::default(),
        machine: Machine::single_use(),
    };
    session.run(code, setting)
}

impl Session {
    pub fn run(&mut self, code: &Runnable, mut setting: Setting) -> Ending {
        let program = compile::compile(code, &mut self.layout);
        let shapes = &self.layout.shapes;
        let result = self.machine.run(program, shapes, &mut setting);
        let language = code.item.file.language();
        let show = |value, limit| self.machine.show(value, shapes, language, limit);
        let result = match result {
            Ok(value) => Ok(show(value, REPORT_BYTES)),
            Err(failure) => Err(failure::explain(code, &failure, &setting.budget, &show)),
        };
        if result
            .as_ref()
            .is_err_and(|failure| failure.code.is_limit())
        {
            self.machine.shrink();
        }
        Ending {
            result,
            output: self.machine.take_output(),
        }
    }

    /// Drops what was numbered for an item whose key another will take.
    pub fn forget(&mut self, item: ItemKey) {
        self.layout.forget(item);
    }
}
