//! Sharing of equal tokens and small nodes, which more than halves the size of a tree.
//!
//! Each table is a fixed number of slots that newer entries overwrite. Unlike rowan's own cache it
//! never grows, and a node is compared by the addresses of its children, so no lookup walks a
//! subtree.

use crate::SyntaxKind;
use rowan::{GreenNode, GreenNodeData, GreenToken, GreenTokenData, NodeOrToken};
use rustc_hash::FxHasher;
use std::hash::{Hash, Hasher};

const SLOTS: usize = 1024;
const MOST_CHILDREN: usize = 8;

pub(crate) struct GreenCache {
    tokens: Vec<Option<GreenToken>>,
    nodes: Vec<Option<GreenNode>>,
}

impl Default for GreenCache {
    fn default() -> Self {
        Self {
            tokens: vec![None; SLOTS],
            nodes: vec![None; SLOTS],
        }
    }
}

fn slot(kind: SyntaxKind, parts: impl Iterator<Item = impl Hash>) -> usize {
    let mut hasher = FxHasher::with_seed(kind as usize);
    parts.for_each(|part| part.hash(&mut hasher));
    hasher.finish() as usize % SLOTS
}

fn address(child: NodeOrToken<&GreenNodeData, &GreenTokenData>) -> *const () {
    match child {
        NodeOrToken::Node(node) => std::ptr::from_ref(node).cast(),
        NodeOrToken::Token(token) => std::ptr::from_ref(token).cast(),
    }
}

impl GreenCache {
    pub fn token(&mut self, kind: SyntaxKind, text: &str) -> GreenToken {
        match &mut self.tokens[slot(kind, text.bytes().take(32))] {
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
        match &mut self.nodes[slot(kind, addresses.clone())] {
            Some(node)
                if node.kind() == kind.into() && node.children().map(address).eq(addresses) =>
            {
                node.clone()
            }
            other => other.insert(GreenNode::new(kind.into(), children)).clone(),
        }
    }
}
