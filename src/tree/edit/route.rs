//! Finds the ways from the root to an interval's two runs, so that an edit can look before it
//! changes anything.

use smallvec::SmallVec;

use crate::tree::border::{Border, Side};
use crate::tree::column::lanes::Lanes;
use crate::tree::node::{Block, Child, Node, RunView, Spares};
use crate::vocabulary::{Key, Weight};

/// The edge to take in each block, from the root down to one run.
pub(super) type Path = SmallVec<[u8; 16]>;

/// The paths to a lower border and to an upper one.
#[derive(Default)]
pub(super) struct Route {
    steps: SmallVec<[[u8; 2]; 8]>,
    /// Whether another version may share a node on either path.
    is_shared: bool,
}

impl Route {
    pub(super) fn of(paths: [Path; 2]) -> Self {
        let [lower, upper] = paths;
        Self {
            steps: lower.into_iter().zip(upper).map(<[u8; 2]>::from).collect(),
            is_shared: true,
        }
    }

    /// The two edges in each block.
    #[inline(always)]
    pub(super) fn steps(&self) -> &[[u8; 2]] {
        &self.steps
    }

    pub(super) fn path(&self, side: Side) -> Path {
        self.steps.iter().map(|step| step[side as usize]).collect()
    }

    /// Copies whatever another version shares on the two paths.
    #[inline(always)]
    pub(super) fn own<K: Key, V: Clone, W: Weight>(
        &self,
        root: &mut Child<K, V, W>,
        spares: &mut Spares<K, V, W>,
    ) {
        if self.is_shared {
            let path = |side: usize| self.steps.iter().map(move |step| step[side].into());
            spares.own_path(root, path(0));
            if self.steps.iter().any(|[lower, upper]| lower != upper) {
                spares.own_path(root, path(1));
            }
        }
    }

    /// Becomes the route to two borders, and has `look` look at their runs.
    #[inline(always)]
    pub(super) fn find<'a, K: Key, V, W: Weight, T>(
        &mut self,
        lanes: impl Lanes,
        root: &'a Child<K, V, W>,
        borders: &[Border<K, W>; 2],
        look: impl Fn([RunView<'a, K, V, W>; 2]) -> T,
    ) -> T {
        self.steps.clear();
        self.is_shared = root.is_shared();
        // Each arm knows the layout of its runs.
        match root.view() {
            Node::Run(run) => look([run; 2]),
            Node::Block(block) => look(self.descend(lanes, block, borders)),
        }
    }

    #[inline(always)]
    fn descend<'a, K: Key, V, W: Weight>(
        &mut self,
        lanes: impl Lanes,
        mut block: &'a Block<K, V, W>,
        [lower, upper]: &[Border<K, W>; 2],
    ) -> [RunView<'a, K, V, W>; 2] {
        // The two borders of a short interval share most of their way.
        let mut edge = block.edge_of(lanes, lower);
        while block.ends_above(edge, upper.cut) {
            self.steps.push([edge as u8; 2]);
            match self.enter(block, edge) {
                Node::Run(run) => return [run; 2],
                Node::Block(child) => block = child,
            }
            edge = block.edge_of(lanes, lower);
        }
        // From the fork on they go in lockstep, so that their cache misses overlap.
        let mut other = block;
        loop {
            let other_edge = other.edge_of(lanes, upper);
            self.steps.push([edge as u8, other_edge as u8]);
            match (self.enter(block, edge), self.enter(other, other_edge)) {
                (Node::Block(left), Node::Block(right)) => (block, other) = (left, right),
                (Node::Run(left), Node::Run(right)) => return [left, right],
                _ => unreachable!("all runs lie at one depth"),
            }
            edge = block.edge_of(lanes, lower);
        }
    }

    #[inline(always)]
    fn enter<'a, K: Key, V, W: Weight>(
        &mut self,
        block: &'a Block<K, V, W>,
        edge: usize,
    ) -> Node<'a, K, V, W> {
        let child = block.child(edge);
        match child {
            Node::Run(run) => run.prefetch_for_edit(),
            Node::Block(child) => child.prefetch_for_edit(),
        }
        self.is_shared |= block.shares_child(edge);
        child
    }
}

/// The way to the upper border that equals this one and lies furthest right, and its slot.
///
/// Equal upper borders may fill many runs, and the search path need not end at one of those. So this
/// counts the borders up to it, and then goes by position.
#[cold]
pub(super) fn last_upper<K: Key, V, W: Weight>(
    lanes: impl Lanes,
    root: Node<'_, K, V, W>,
    upper: &Border<K, W>,
) -> (Path, usize) {
    let (mut node, mut passed) = (root, 0);
    let run = loop {
        match node {
            Node::Run(run) => break run,
            Node::Block(block) => {
                let edge = block.edge_of(lanes, upper);
                passed += block.annotations().borders(edge, Side::Upper);
                node = block.child(edge);
            }
        }
    };
    let position = (passed + run.count_through(lanes, Side::Upper, upper)).checked_sub(1);
    let position = position.expect("keys are totally ordered");
    let mut path = Path::new();
    let (_, slot) = root.select(Side::Upper, position, |edge| path.push(edge as u8));
    (path, slot)
}

/// The run at the end of a path.
pub(super) fn follow<'a, K: Key, V, W: Weight>(
    node: Node<'a, K, V, W>,
    path: &[u8],
) -> RunView<'a, K, V, W> {
    match node {
        Node::Run(run) => run,
        Node::Block(block) => follow(block.child(path[0].into()), &path[1..]),
    }
}

/// The way to the run next to the one that `path` leads to, on its lower or upper side.
pub(super) fn neighbour<K: Key, V, W: Weight>(
    root: Node<'_, K, V, W>,
    path: &[u8],
    side: Side,
) -> Option<Path> {
    let (mut node, mut turn) = (root, None);
    for (depth, &edge) in path.iter().enumerate() {
        let Node::Block(block) = node else { break };
        let next = match side {
            Side::Lower => edge.wrapping_sub(1),
            Side::Upper => edge + 1,
        };
        if usize::from(next) < block.len() {
            turn = Some((block, depth, next));
        }
        node = block.child(edge.into());
    }
    let (mut block, depth, mut edge) = turn?;
    let mut way = Path::from_slice(&path[..depth]);
    loop {
        way.push(edge);
        match block.child(edge.into()) {
            Node::Run(_) => return Some(way),
            Node::Block(child) => block = child,
        }
        edge = u8::from(side == Side::Lower) * (block.len() - 1) as u8;
    }
}
