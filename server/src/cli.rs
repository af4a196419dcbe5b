//! The command line's commands.

mod batch;
mod check;
mod compare;
mod console;
mod driver;
mod evaluate;
mod excerpt;
mod fmt;
mod generate;
mod implementation;
mod indent;
mod input;
mod options;
mod process;
mod prompt;
mod repl;
mod sequence;
mod show;
mod status;
mod test;

use clap::{CommandFactory, Parser, Subcommand};
use console::{complain_of, print};
pub use status::Status;

/// A language server, checker and evaluator for FABRIC, FIBER, STFAE, PCF and LangF.
#[derive(Parser)]
#[command(
    name = "treadle",
    version,
    after_help = "Exit status: 0 success, 1 the program is at fault, \
        2 the call is at fault or a file cannot be read."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Check and evaluate a program, and print its value and type
    Run(evaluate::Run),
    /// Report the mistakes in files and folders
    Check(check::Check),
    /// Say whether each test in a course's Scala project expects what the language gives
    Test(test::Test),
    /// Print programs that are aimed at an interpreter's mistakes, each with its right answer
    Generate(generate::Generate),
    /// Try such programs on your interpreter, and shrink the first that it gets wrong
    Compare(compare::Compare),
    /// Print the Scala that lets `compare` run a course project
    Driver(driver::Driver),
    /// Format files and folders in place
    Fmt(fmt::Fmt),
    /// Print the column at which the last line of an unfinished program should start
    Indent(indent::Indent),
    /// Evaluate a program one reduction at a time
    Step(evaluate::Step),
    /// Print a program in another form, or the derivation of its type or of its value
    Show(show::Show),
    /// Evaluate definitions and expressions as they are typed
    Repl(repl::Options),
    /// Serve an editor over standard input and output
    Lsp {
        /// Accepted for clients that pass it; there is no other transport
        #[arg(long)]
        stdio: bool,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

/// `serve` is the language server. It returns whether it was shut down in good order.
pub fn main(serve: fn() -> std::io::Result<bool>) -> Status {
    let outcome = match Cli::parse().command {
        Command::Run(run) => run.execute(),
        Command::Check(check) => check.execute(),
        Command::Test(test) => test.execute(),
        Command::Generate(generate) => generate.execute(),
        Command::Compare(compare) => compare.execute(),
        Command::Driver(driver) => driver.execute(),
        Command::Fmt(fmt) => fmt.execute(),
        Command::Indent(indent) => indent.execute(),
        Command::Step(step) => step.execute(),
        Command::Show(show) => show.execute(),
        Command::Repl(repl) => repl.execute(),
        Command::Lsp { .. } => match serve() {
            Ok(was_shut_down) => Ok(Status::of_program(was_shut_down)),
            Err(error) => Err(format!("cannot start the server: {error}")),
        },
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "treadle", &mut script);
            print(script);
            Ok(Status::Success)
        }
    };
    outcome.unwrap_or_else(|message| complain_of(&message))
}
