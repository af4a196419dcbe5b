//! Sharing of equal tokens and small nodes, which more than halves the size of a tree.
//!
//! Each table is a fixed number of slots that newer entries overwrite. Unlike rowan's own cache it
//! never grows, and a node is compared by the addresses of its children, so no lookup walks a
//! subtree.

use crate::SyntaxKind;
use rowan::{GreenNode, GreenNodeData, GreenToken, GreenTokenData, NodeOrToken};
use rustc_hash::FxHasher;
use std::hash::{Hash, Hasher};

const FEWEST_SLOTS: usize = 16;
const MOST_SLOTS: usize = 1024;
const BYTES_PER_SLOT: usize = 8;
const MOST_CHILDREN: usize = 8;

pub(crate) struct GreenCache {
    tokens: Vec<Option<GreenToken>>,
    nodes: Vec<Option<GreenNode>>,
}

/// The table's length is a power of two.
fn slot<T>(table: &mut [T], kind: SyntaxKind, parts: impl Iterator<Item = impl Hash>) -> &mut T {
    let mut hasher = FxHasher::with_seed(kind as usize);
    parts.for_each(|part| part.hash(&mut hasher));
    &mut table[hasher.finish() as usize & (table.len() - 1)]
}

fn address(child: NodeOrToken<&GreenNodeData, &GreenTokenData>) -> *const () {
    match child {
        NodeOrToken::Node(node) => std::ptr::from_ref(node).cast(),
        NodeOrToken::Token(token) => std::ptr::from_ref(token).cast(),
    }
}

impl GreenCache {
    /// A cache for parsing about so many bytes. A keystroke should not pay to set up a whole file's.
    pub fn new(bytes: usize) -> Self {
        let slots = (bytes / BYTES_PER_SLOT)
            .clamp(FEWEST_SLOTS, MOST_SLOTS)
            .next_power_of_two();
        Self {
            tokens: vec![None; slots],
            nodes: vec![None; slots],
        }
    }
    pub fn token(&mut self, kind: SyntaxKind, text: &str) -> GreenToken {
        match slot(&mut self.tokens, kind, text.bytes().take(32)) {
            Some(token) if token.kind() == kind.into() && token.text().bytes().eq(text.bytes()) => {
                token.clone()
            }
            other => other.insert(GreenToken::new(kind.into(), text)).clone(),
        }
    }

    pub fn node(
        &mut self,
        kind: SyntaxKind,
        children: std::vec::Drain<NodeOrToken<GreenNode, GreenToken>>,
    ) -> GreenNode {
        if children.len() > MOST_CHILDREN {
            return GreenNode::new(kind.into(), children);
        }
        let addresses = children.as_slice().iter().map(|child| match child {
            NodeOrToken::Node(node) => address(NodeOrToken::Node(node)),
            NodeOrToken::Token(token) => address(NodeOrToken::Token(token)),
        });
        match slot(&mut self.nodes, kind, addresses.clone()) {
            Some(node)
                if node.kind() == kind.into() && node.children().map(address).eq(addresses) =>
            {
                node.clone()
            }
            other => other.insert(GreenNode::new(kind.into(), children)).clone(),
        }
    }
}
