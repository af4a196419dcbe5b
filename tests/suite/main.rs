//! The end-to-end tests, in one binary so that they link once. `docs/testing.md` says how to add to
//! them.

mod agreement;
mod cli;
mod clients;
mod course_command;
mod courses;
mod docs;
mod embedding;
mod fixtures;
mod floors;
mod formatting;
mod generator;
mod incremental;
mod indentation;
mod limits;
mod offers;
mod properties;
mod protocol;
mod protocol_faults;
mod repl;
mod slips;
mod stopping;
mod support;
mod unchecked;
mod worksheet;
