//! Checks and times one query after another.

use std::ops::Range;

use zipseg_benches::indexes::Tree;
use zipseg_benches::{Harness, Runner, Workload};

use crate::reference::Reference;

/// How many answers of each query are checked. Each costs a scan of all intervals.
const CHECKED: usize = 8;
/// The keys in a window, which holds about 20 borders at every size.
const WINDOW: i64 = 1000;

/// One size: a tree, its reference and the questions to ask.
pub struct Bench<'a> {
    pub harness: &'a mut Harness,
    pub workload: &'a Workload,
    pub tree: &'a Tree,
    pub reference: &'a Reference<'a>,
    /// The label and the time of each query so far.
    pub times: Vec<(&'static str, f64)>,
}

impl Bench<'_> {
    /// Checks `ask` against `expect`, and times it. The row is the first name quoted in `label`.
    pub fn time<Q: Copy>(
        &mut self,
        label: &'static str,
        questions: &[Q],
        mut ask: impl FnMut(Q) -> i64,
        expect: impl Fn(Q) -> i64,
    ) {
        let row = label.split('`').nth(1).expect("a label quotes its query");
        if !self.harness.wants(row) {
            return;
        }
        for &question in questions.iter().take(CHECKED) {
            assert_eq!(ask(question), expect(question), "{label} is wrong");
        }
        let title = format!("queries/{label}/{}", self.workload.spans.len());
        let runner = Runner::asking("zipseg", questions, 1, ask);
        let time = self.harness.short_race(&title, vec![runner]).of("zipseg");
        self.times.push((label, time));
    }
}

pub fn window(start: i64) -> Range<i64> {
    start..start + WINDOW
}

/// One number for a list, which depends on every item and on their order.
pub fn digest(items: impl IntoIterator<Item = i64>) -> i64 {
    let mix = |digest: i64, item| digest.wrapping_mul(1_000_003).wrapping_add(item);
    items.into_iter().fold(1, mix)
}
