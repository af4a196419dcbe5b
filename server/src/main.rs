//! The `treadle` binary: the command line and the language server. Only here are there LSP types and JSON.

mod cli;
mod json;
mod lines;
mod lsp;
mod source;

use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Enough for the libraries that recurse over a syntax tree at the nesting limit. Only the part in use is memory.
const STACK_BYTES: usize = 16 << 20;

fn main() -> ExitCode {
    match std::thread::Builder::new().stack_size(STACK_BYTES).spawn(cli::main).map(|thread| thread.join()) {
        Ok(Ok(status)) => ExitCode::from(status as u8),
        Ok(Err(panic)) => std::panic::resume_unwind(panic),
        Err(error) => {
            eprintln!("error: cannot start a thread: {error}");
            ExitCode::from(cli::Status::CallAtFault as u8)
        }
    }
}
