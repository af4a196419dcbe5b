//! What an item gives to the answers about a whole file. It is kept until the item, or something
//! that it uses, changes. Its ranges count from the item's start.

use super::outline::{Fold, OutlineEntry};
use super::semantic_tokens::SemanticToken;
use crate::file::ItemView;
use std::sync::{Arc, OnceLock};

#[derive(Default)]
pub struct Memo {
    pub tokens: OnceLock<Box<[SemanticToken]>>,
    pub outline: OnceLock<Box<[OutlineEntry]>>,
    pub folds: OnceLock<Box<[Fold]>>,
}

pub fn memo(item: ItemView<'_>) -> &Memo {
    let kept = item.item.memo.get_or_init(|| Arc::new(Memo::default()));
    kept.downcast_ref().expect("only a `Memo` is kept")
}
