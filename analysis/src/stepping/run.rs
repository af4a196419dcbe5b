//! What the stepper and a handout's machine have in common.

use crate::stepper::State;
use treadle_syntax::Diagnostic;

pub struct Taken {
    pub rule: &'static str,
    pub starts_call: bool,
}

pub struct Stop {
    /// The one that would apply, if its premises held.
    pub rule: &'static str,
    pub error: Diagnostic,
}

pub trait Run {
    fn is_done(&self) -> bool;

    fn step(&mut self) -> Result<Taken, Box<Stop>>;

    /// As the course prints it. The run must be done.
    fn value(&self) -> String;

    /// The same, but with a function's code where a report has a word for it.
    fn last_term(&self) -> String {
        self.value()
    }

    /// What the program has printed.
    fn output(&self) -> String {
        String::new()
    }

    /// A mark for the call that the next step may start.
    fn depth_of_call(&self) -> usize;

    fn has_returned(&self, depth: usize) -> bool;

    /// The rules that lead to the place of the next step, where the handout names them.
    fn rules_to_redex(&self) -> Vec<&'static str> {
        Vec::new()
    }

    /// The state as it is shown, with the work in bytes that this took beyond its text. Each call
    /// but the first must come one step after the one before.
    fn state(&mut self) -> (State, usize);

    /// Gets all the states that were asked for, in order, to add what depends on them all.
    fn complete(&mut self, _states: &mut dyn Iterator<Item = &mut State>) {}

    /// Whether the state holds an integer that does not fit in 32 bits.
    fn holds_big_integer(&self) -> bool;

    /// Whether something like `1(y)` or `true + y` is under way. Where the rules do not say if the left
    /// part is found to be wrong before the right one runs, right interpreters differ in their errors.
    fn may_fail_in_two_ways(&self) -> bool;
}
