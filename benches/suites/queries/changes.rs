//! Bulk edits, and finding what edits changed.

use std::cell::LazyCell;

use zipseg::Change;
use zipseg_benches::Workload;
use zipseg_benches::editable::Editable;
use zipseg_benches::indexes::Tree;

use crate::bench::{Bench, window};

pub const ROWS: &[&str] = &["remove_overlapping", "retain", "changes_since"];

/// Enough versions that their private paths do not stay in the inner caches.
const VERSIONS: usize = 1000;
const EDITS: usize = 10;

/// Each bulk edit works on a fresh clone, so the size never changes.
pub fn run(bench: &mut Bench) {
    let (tree, reference, workload) = (bench.tree, bench.reference, bench.workload);
    bench.time(
        "`remove_overlapping` a window",
        &workload.points,
        |at| tree.clone().remove_overlapping(window(at)) as i64,
        |at| reference.overlapping(window(at)).count() as i64,
    );
    let keep = |id: u32| !id.is_multiple_of(1000);
    bench.time(
        "`retain` all but one in 1,000",
        &[()],
        |()| {
            let mut clone = tree.clone();
            clone.retain(|entry| keep(*entry.value()));
            clone.len() as i64
        },
        |()| reference.spans.iter().filter(|span| keep(span.id)).count() as i64,
    );
    let versions = LazyCell::new(|| versions(tree, workload));
    bench.time(
        "`changes_since` ten edits",
        &Vec::from_iter(0..VERSIONS),
        |version| net_change(&versions[version], tree),
        |version| total(&versions[version]) - total(tree),
    );
}

/// Clones of `tree`, each with five removals and five inserts at random places.
fn versions(tree: &Tree, workload: &Workload) -> Vec<Tree> {
    let mut spares = workload.spares.iter().cycle();
    let edit = |points: &[i64]| {
        let mut version = tree.clone();
        for (&at, &span) in points.iter().zip(&mut spares) {
            let victim = version.nearest(at).expect("the tree is not empty").handle();
            version.remove(victim);
            version.add(span);
        }
        version
    };
    workload
        .points
        .chunks(EDITS / 2)
        .take(VERSIONS)
        .map(edit)
        .collect()
}

fn total(tree: &Tree) -> i64 {
    tree.iter().map(|entry| i64::from(*entry.value())).sum()
}

fn net_change(new: &Tree, old: &Tree) -> i64 {
    let signed = |change: Change<'_, i64, u32, i32>| match change {
        Change::Added(entry) => i64::from(*entry.value()),
        Change::Removed(entry) => -i64::from(*entry.value()),
    };
    new.changes_since(old).map(signed).sum()
}
