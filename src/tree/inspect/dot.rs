//! Draws the binary zip tree that the blocks store.

use std::fmt::Debug;
use std::ops::Range;

use crate::tree::border::{Border, Side};
use crate::tree::collection::Tree;
use crate::tree::keys::AnyKey;
use crate::tree::node::{Block, Node, RunView, Stretch};
use crate::vocabulary::{Cut, Tally, Weight};

impl<K: AnyKey, V, W: Weight> Tree<K, V, W> {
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
            drawing.child(root);
        }
        drawing.lines.join("\n") + "\n}\n"
    }
}

struct Drawing {
    lines: Vec<String>,
    nodes: usize,
}

impl Drawing {
    fn child<K: AnyKey, V, W: Weight>(&mut self, node: Node<'_, K, V, W>) -> usize {
        match node {
            Node::Run(run) => self.node("box", &run_label(run)),
            Node::Block(block) => self.subtree(block, 0..block.len()),
        }
    }

    /// Draws the part of a block that spans these edges, and returns the number of its top node.
    fn subtree<K: AnyKey, V, W: Weight>(
        &mut self,
        block: &Block<K, V, W>,
        edges: Range<usize>,
    ) -> usize {
        let ranks = block
            .ranks()
            .enumerate()
            .take(edges.end - 1)
            .skip(edges.start);
        let Some((top, rank)) = ranks.max_by_key(|&(_, rank)| rank) else {
            return self.child(block.child(edges.start));
        };
        let label = format!("{}\nrank {rank}", border_label(block.separator(top)));
        let parent = self.node("oval", &label);
        for side in [edges.start..top + 1, top + 1..edges.end] {
            let sum = |edge| block.annotations().sum(edge);
            let label = escape(&sum(side.start).minus(sum(edges.start)).describe());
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

fn run_label<K: AnyKey, V, W: Weight>(run: RunView<'_, K, V, W>) -> String {
    let (mut lines, mut at) = (Vec::new(), Stretch::default());
    while let Some((side, _)) = run.border_after(at) {
        let slot = at.borders(side);
        let weight = run.step(side, slot).sum.describe();
        lines.push(format!(
            "{}  {weight}",
            border_label(run.border(side, slot))
        ));
        at.pass(side, 1);
    }
    lines.join("\n")
}

fn border_label<K: Debug, W: Weight>(border: Border<K, W>) -> String {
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
