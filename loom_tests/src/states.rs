//! Several trees in one version.

use crate::explore::{Preemptions, outcomes, spawn};
use crate::jobs::{Jobs, Ledger, look_at_all};

#[test]
fn a_state_is_seen_whole_and_freed_by_the_writer() {
    let seen = outcomes(Preemptions::UpTo(3), || {
        let ledger = Ledger::default();
        let mut first = Jobs::with_seed(1);
        ledger.add_job(&mut first);
        let (mut writer, reader) = zipseg::state::shared([first, Jobs::with_seed(1)]);
        let reading = spawn(move || {
            reader.read(|trees| {
                (
                    trees.version(),
                    trees.each_ref().map(|it| look_at_all(it).len()),
                )
            })
        });

        let mut tx = writer.begin();
        tx[0].clear();
        ledger.add_job(&mut tx[1]);
        tx.commit();

        let outcome = reading.join().unwrap();
        writer.reclaim();
        assert!(ledger.only_this_thread_freed(), "a reader freed a version");
        assert_eq!(ledger.alive(), 1);
        outcome
    });
    assert_eq!(seen, [(0, [1, 0]), (1, [0, 1])]);
}
