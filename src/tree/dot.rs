//! Draws the binary zip tree that the blocks store.

use std::ops::Range;

use super::Tree;
use super::block::{Block, Node};
use super::borders::{Border, Side};
use super::load::Load;
use super::run::Run;
use crate::vocabulary::{Cut, Key, Tally, Weight};

impl<K: Key, V, W: Weight> Tree<K, V, W> {
    /// The zip tree in the language of Graphviz, for looking at small trees.
    ///
    /// An oval is a separator with its rank, written `geometric:tiebreak`. A box is a run of
    /// borders with their weights. An edge shows its annotation: down to a run, these add up to
    /// the sum where that run starts. The labels and the shape may differ between releases.
    pub fn to_dot(&self) -> String {
        let mut drawing = Drawing {
            lines: vec!["digraph zipseg {".to_owned()],
            nodes: 0,
        };
        drawing.lines.push("  ordering=out;".to_owned());
        if let Some(root) = self.root() {
            drawing.subtree(root, 0..root.len());
        }
        drawing.lines.join("\n") + "\n}\n"
    }
}

struct Drawing {
    lines: Vec<String>,
    nodes: usize,
}

impl Drawing {
    /// Draws the part of a block that spans these edges, and returns the number of its top node.
    fn subtree<K: Key, V, W: Weight>(
        &mut self,
        block: &Block<K, V, W>,
        edges: Range<usize>,
    ) -> usize {
        let Some(top) = (edges.start..edges.end - 1).max_by_key(|&at| block.ranks[at]) else {
            return match block.child(edges.start) {
                Node::Run(run) => self.node("box", &run_label(run)),
                Node::Block(child) => self.subtree(child, 0..child.len()),
            };
        };
        let label = format!(
            "{}\nrank {}",
            border_label(block.separators.get(top)),
            block.ranks[top]
        );
        let parent = self.node("oval", &label);
        for side in [edges.start..top + 1, top + 1..edges.end] {
            let annotation: Load<W> =
                block.annotations[side.start].minus(&block.annotations[edges.start]);
            let label = escape(&annotation.sum.describe());
            let child = self.subtree(block, side);
            self.lines
                .push(format!("  n{parent} -> n{child} [label=\"{label}\"];"));
        }
        parent
    }

    fn node(&mut self, shape: &str, label: &str) -> usize {
        self.nodes += 1;
        self.lines.push(format!(
            "  n{} [shape={shape}, label=\"{}\"];",
            self.nodes,
            escape(label)
        ));
        self.nodes
    }
}

fn run_label<K: Key, V, W: Weight>(run: &Run<K, V, W>) -> String {
    let line = |index| {
        format!(
            "{}  {}",
            border_label(run.border(index)),
            run.step(index).sum.describe()
        )
    };
    (0..run.len()).map(line).collect::<Vec<String>>().join("\n")
}

fn border_label<K: Key>(border: Border<K>) -> String {
    match (border.side(), border.cut) {
        (_, Cut::Start) => "(-∞".to_owned(),
        (_, Cut::End) => "∞)".to_owned(),
        (Side::Lower, Cut::Before(key)) => format!("[{key:?}"),
        (Side::Lower, Cut::After(key)) => format!("({key:?}"),
        (Side::Upper, Cut::Before(key)) => format!("{key:?})"),
        (Side::Upper, Cut::After(key)) => format!("{key:?}]"),
    }
}

/// Keeps a key's own text from being read as Graphviz syntax or as an entity.
fn escape(label: &str) -> String {
    label
        .replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
        .replace('\n', "\\n")
}
