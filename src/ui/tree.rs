//! Draws a graph as a tree, with each node's branches shown once.

use std::collections::HashSet;

use crate::{failure::Outcome, ui::Out};

/// Deeper levels are drawn at this one, so that a long chain takes room in proportion to its length.
const MAX_INDENT: usize = 60;

pub(crate) struct Branch {
    pub(crate) text: String,
    /// The node that it leads to, unless it is a leaf.
    pub(crate) node: Option<usize>,
}

/// `(*)` marks a node whose branches stand higher up.
pub(crate) fn print(out: &mut Out, roots: Vec<Branch>, branches: impl Fn(usize) -> Vec<Branch>) -> Outcome {
    let (mut open, mut shown) = (vec![roots.into_iter()], HashSet::new());
    while let Some(level) = open.last_mut() {
        let Some(Branch { text, node }) = level.next() else {
            open.pop();
            continue;
        };
        let mut indent = String::new();
        for (depth, level) in open.iter().enumerate().skip(open.len().saturating_sub(MAX_INDENT).max(1)) {
            indent += match (depth + 1 == open.len(), level.len() == 0) {
                (true, true) => "└── ",
                (true, false) => "├── ",
                (false, true) => "    ",
                (false, false) => "│   ",
            };
        }
        let below = node.map(&branches).unwrap_or_default();
        let is_repeat = !below.is_empty() && !shown.insert(node);
        out.line(format_args!("{indent}{text}{}", if is_repeat { " (*)" } else { "" }))?;
        if !is_repeat {
            open.push(below.into_iter());
        }
    }
    Ok(())
}
