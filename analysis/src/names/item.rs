//! The identity of an item, and of a run of items.

/// Names an item for as long as it exists, wherever edits move it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ItemKey {
    pub number: u32,
    /// A library's items are numbered apart.
    pub in_library: bool,
}

/// Names one of the long runs of definitions in an item, which is its shell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RunKey {
    pub shell: ItemKey,
    pub run: u32,
}
