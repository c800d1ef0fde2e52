//! The races against the peers, and the rows and targets that each one yields.

mod editing;
mod reading;
mod study;

use crate::comparison::Row;
use crate::{Harness, Times, Workload};

pub use editing::{im_count, in_place};

pub struct Race {
    /// Selects the race on the command line.
    pub name: &'static str,
    pub run: fn(&mut Harness, title: &str, &Workload) -> Times,
    pub rows: &'static [Row],
}

/// Races that leave the heap in small pieces come last.
#[rustfmt::skip]
pub static RACES: &[Race] = &[
    Race { name: "count_at", run: reading::count_at, rows: &[
        Row::new(("`count_at`", "zipseg"), ("rust-lapper `count`", &["rust-lapper"])).target(1.5).floor(1.0),
        Row::new(("`count_at`", "zipseg"), ("coitrees `query_count`", &["coitrees"])).target(1.5),
        Row::new(("`count_at`", "zipseg"), ("superintervals, fastest count", SUPERINTERVALS_COUNTS)),
        Row::new(("`par_count_at`, 1 thread", "batch"), ("superintervals `count`", &["superintervals"])).target(2.0),
        Row::new(("`par_count_at`, 1 thread", "batch"), ("superintervals, fastest count", SUPERINTERVALS_COUNTS)),
    ]},
    Race { name: "stab", run: reading::stab, rows: &[
        Row::new(("`stab`", "zipseg"), ("iset `values_overlap`", &["iset"])).target(3.0).floor(2.0),
        Row::new(("`stab`", "zipseg"), ("superintervals `search_values`", &["superintervals"])).target(0.5),
        Row::new(("`stab`", "zipseg"), ("superintervals, fastest search", SUPERINTERVALS_SEARCHES)),
        Row::new(("`stab`", "zipseg"), ("rust-lapper `find`", &["rust-lapper"])),
        Row::new(("`stab`", "zipseg"), ("coitrees `query`", &["coitrees"])),
    ]},
    Race { name: "par_stab", run: reading::par_stab, rows: &[
        Row::new(("`par_stab`, 1 thread", "1 thread"), ("superintervals `search_values`", &["superintervals"])).target(1.0),
        Row::new(("`par_stab`, 2 threads", "2 threads"), ("`par_stab`, 1 thread", &["1 thread"])).target(1.6),
    ]},
    Race { name: "build", run: editing::build, rows: &[
        Row::new(("bulk build, 2 threads", "2 threads"), ("rust-lapper `new`", &["rust-lapper"])).target(1.0),
        Row::new(("bulk build, 1 thread", "1 thread"), ("rust-lapper `new`", &["rust-lapper"])),
    ]},
    Race { name: "edit", run: editing::edit, rows: &[
        Row::new(("insert and remove, in place", "zipseg"), ("iset", &["iset"])).target(1.0),
    ]},
    Race { name: "reader", run: reading::beside_a_writer, rows: &[
        Row::new(("`sum_at` beside a writer", "sum_at beside"), ("the same reader alone", &["sum_at alone"])).target(0.6),
        Row::new(("`stab` beside a writer", "stab beside"), ("the same reader alone", &["stab alone"])).target(0.6),
    ]},
    Race { name: "sum_at", run: study::sum_at, rows: &[
        Row::new(("`sum_at`", "zipseg"), ("the study's red-black tree", &["red-black"])).target(4.0),
        Row::new(("`sum_at`, grown by inserts", "grown"), ("the study's red-black tree", &["red-black"])),
    ]},
    Race { name: "move_to", run: study::move_to, rows: &[
        Row::new(("`move_to`", "zipseg"), ("the study's fastest tree", study::TREES)).target(1.3),
    ]},
    Race { name: "commit", run: editing::commit, rows: &[
        Row::new(("insert and commit", "zipseg insert"), ("im_interval_tree `insert`", &["im insert"])).target(2.0).floor(2.0),
        Row::new(("remove and commit", "zipseg remove"), ("im_interval_tree `remove`", &["im remove"])).target(2.0),
    ]},
];

const SUPERINTERVALS_COUNTS: &[&str] = &["superintervals", "count_linear"];
const SUPERINTERVALS_SEARCHES: &[&str] =
    &["superintervals", "search_stabbed", "search_values_iter"];
