//! Only a large batch touches rayon. This is one test, since it needs a process of its own.

#![cfg(feature = "serde")]

use std::thread;

use zipseg::{Interval, Tree};

fn load() -> Tree<u32> {
    let starts = (0..20_000_u32).map(|i| i.wrapping_mul(2_654_435_761) >> 8);
    let tree: Tree<u32> = starts
        .map(|start| (Interval::new(start..=start + 999).unwrap(), ()))
        .collect();
    serde_json::from_str(&serde_json::to_string(&tree).unwrap()).unwrap()
}

#[test]
fn nothing_else_starts_the_global_pool() {
    let mut tree = load();
    tree.try_extend((0..20_000).map(|start| (start.., (), ())))
        .unwrap();
    tree.retain(|entry| entry.interval().length().is_some());
    assert_eq!(tree, load());

    let (points, caller) = ([7, 1 << 20], thread::current().id());
    assert_eq!(
        tree.par_stab(&points, |_, _| thread::current().id()),
        [caller; 2]
    );
    assert_eq!(tree.par_count_at(&points), tree.par_sum_at(&points));
    assert_eq!(tree.par_count_overlapping(&[..]), [20_000]);
    assert_eq!(Tree::par_from_intervals([(0..9, ())]).unwrap().len(), 1);

    #[cfg(unix)]
    match fork::fork().unwrap() {
        fork::Fork::Child => std::process::exit(i32::from(load() != tree)),
        fork::Fork::Parent(child) => assert_eq!(fork::waitpid(child).unwrap(), 0),
    }
    rayon::ThreadPoolBuilder::new().build_global().unwrap();
}
