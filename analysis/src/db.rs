//! The incremental engine: a salsa database for one file, and the only code that knows salsa.
//!
//! `LiveFile` turns edits into changed inputs. Everything else is a query, and salsa decides which
//! of them to run again. An arrow means "is read by":
//!
//! ```text
//! Item.syntax → lower → body → item_names → scope (one for the file)
//!                                             │
//!                   type_imports ←────────────┤
//!                        ↓                    ↓
//!                    interface ──────→ value_imports ←── value_types (of earlier items)
//!                                             ↓               ↑
//!                                           check ────────────┘
//!                                             ↓
//!                                       item_results → file_results → snapshot (with diagnostics)
//! ```
//!
//! Salsa stops where a result comes out equal to the last one. An edit inside a function leaves its
//! `interface` as it was, so no other item is checked again. Where all types are inferred, `check` takes
//! its result from `infer_all`, which reads every body.

mod cancellation;
mod inputs;
mod library;
mod live_file;
mod queries;

pub use cancellation::Cancellation;
pub use library::library;
pub use live_file::{LiveFile, smallest_edit};
pub use queries::Snapshot;
