//! The races against the peers, and the rows and targets that each one yields.

mod batches;
mod building;
pub mod editing;
pub mod reading;

use crate::grid::Target::{Always, LessIfSorted, LessIfTiny, OnShort};
use crate::grid::{Race, Row, Target};

const SUPERINTERVALS: [&str; 2] = ["superintervals", "superintervals"];
const LAPPER: [&str; 2] = ["rust-lapper", "rust-lapper"];
const COITREES: [&str; 2] = ["coitrees", "coitrees"];
const ISET: [&str; 2] = ["iset", "iset"];
const RED_BLACK: [&str; 2] = ["the study's red-black tree", "red-black"];
const COUNT_AT: [&str; 2] = ["`count_at`", "zipseg"];
const STAB: [&str; 2] = ["`stab`", "zipseg"];
const CHURN: [&str; 2] = ["Remove and insert", "zipseg"];

#[rustfmt::skip]
pub static READS: &[Race] = &[
    Race { name: "count_at", run: reading::count_at, rows: &[
        Row::new(COUNT_AT, SUPERINTERVALS, OnShort(1.2)),
        Row::new(COUNT_AT, LAPPER, Target::None),
        Row::new(COUNT_AT, COITREES, Target::None),
    ]},
    Race { name: "stab", run: reading::stab, rows: &[
        Row::new(STAB, SUPERINTERVALS, Always(1.0)),
        Row::new(STAB, LAPPER, Target::None),
        Row::new(STAB, COITREES, Target::None),
        Row::new(STAB, ISET, Target::None),
        Row::new(["`stab` in a `for` loop", "for loop"], ["ours with `fold`", "zipseg"], Always(0.67)),
    ]},
    Race { name: "par_count_at", run: batches::par_count_at, rows: &[
        Row::new(["`par_count_at`, 1 thread", "1 thread"], SUPERINTERVALS, Always(2.0)),
    ]},
    Race { name: "par_stab", run: batches::par_stab, rows: &[
        Row::new(["`par_stab`, 1 thread", "1 thread"], SUPERINTERVALS, Always(1.2)),
        Row::new(["`par_stab`, 2 threads", "2 threads"], ["ours on 1", "1 thread"], Target::None),
    ]},
    Race { name: "time_keys", run: reading::time_keys, rows: &[
        Row::new(["`count_at`, jiff keys", "jiff"], ["ours with `i64`", "i64"], Always(0.7)),
        Row::new(["`count_at`, chrono keys", "chrono"], ["ours with `i64`", "i64"], Always(0.7)),
    ]},
];

/// Races that leave the heap in small pieces come last.
#[rustfmt::skip]
pub static EDITS: &[Race] = &[
    Race { name: "build", run: building::build, rows: &[
        Row::new(["Bulk build, 1 thread", "zipseg"], LAPPER, LessIfSorted(1.0, 0.7)),
        Row::new(["Bulk build, 2 threads", "2 threads"], ["ours on 1", "zipseg"], OnShort(1.6)),
    ]},
    Race { name: "churn", run: editing::churn, rows: &[
        Row::new(CHURN, ISET, LessIfTiny(1.0, 0.7)),
        Row::new(CHURN, RED_BLACK, LessIfTiny(1.0, 0.7)),
        Row::new(["The same, `i64` weights", "i64"], ["ours with `i32`", "zipseg"], Always(0.8)),
        Row::new(["The same, `f64` weights", "f64"], ["ours with `i32`", "zipseg"], Always(0.5)),
    ]},
    Race { name: "move_to", run: editing::move_to, rows: &[
        Row::new(["`move_to`", "zipseg"], RED_BLACK, LessIfTiny(1.0, 0.7)),
    ]},
    Race { name: "reader", run: editing::beside_a_writer, rows: &[
        Row::new(["`stab` beside a writer", "stab beside"], ["that reader alone", "stab alone"], Always(0.9)),
        Row::new(["`max_sum_in` beside a writer", "peak beside"], ["that reader alone", "peak alone"], Always(0.9)),
        Row::new(["`stab` beside edits of another tree", "stab apart"], ["that reader alone", "stab alone"], Target::None),
    ]},
    Race { name: "commit", run: editing::commit, rows: &[
        Row::new(["A commit for each edit", "zipseg"], ["im_interval_tree"; 2], Always(1.5)),
    ]},
];
