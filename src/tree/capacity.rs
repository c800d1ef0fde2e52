//! How much a node holds.

pub(crate) use crate::vocabulary::WIDTH;
use crate::vocabulary::Weight;

/// The unit tests lower each threshold, so that a few dozen intervals reach every unzip, zip, split
/// and merge. They decide it as they start, so that one build of the model serves both sizes.
#[inline(always)]
pub(crate) fn is_scaled_down() -> bool {
    #[cfg(test)]
    return !*full_size::IS_CHOSEN;
    #[cfg(not(test))]
    false
}

#[inline(always)]
fn has_tiny_nodes() -> bool {
    cfg!(zipseg_tiny_nodes) || is_scaled_down()
}

/// The most borders on each side of a run.
#[inline(always)]
pub(crate) fn run_capacity() -> usize {
    if has_tiny_nodes() { 3 } else { WIDTH }
}

/// The most edges of a block.
#[inline(always)]
pub(crate) fn block_capacity() -> usize {
    if has_tiny_nodes() { 4 } else { WIDTH }
}

/// About as many as a processor's caches hold.
#[inline(always)]
pub(crate) fn cached_intervals() -> usize {
    if is_scaled_down() { 1 << 12 } else { 1 << 17 }
}

/// Refuses to compile for types so large that an edit could overflow a stack of 2 MiB.
pub(crate) const fn check_sizes<K, V, W: Weight>() {
    assert!(
        size_of::<K>() <= 1 << 10,
        "zipseg: a key may take 1 KiB at most. Use a hash of it, or an index into a table, as the key."
    );
    assert!(
        size_of::<V>() <= 64 << 10,
        "zipseg: a payload may take 64 KiB at most. Put it in an Arc or a Box."
    );
    assert!(
        size_of::<W::Tally>() <= 12 << 10,
        "zipseg: this weight has too many components. Up to 512 always fit: spread more over several trees."
    );
}

#[cfg(test)]
mod full_size {
    use std::env;
    use std::process::Command;
    use std::sync::LazyLock;

    const VARIABLE: &str = "ZIPSEG_FULL_SIZE";

    pub(super) static IS_CHOSEN: LazyLock<bool> = LazyLock::new(|| env::var_os(VARIABLE).is_some());

    #[test]
    fn the_model_holds_in_a_second_process() {
        let mut tests = Command::new(env::current_exe().unwrap());
        let output = tests.arg("model::").env(VARIABLE, "1").output().unwrap();
        let report = String::from_utf8_lossy(&output.stdout);
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.success(),
            "with {VARIABLE}=1:{report}{errors}"
        );
        assert!(report.contains("model::edits::"), "{report}");
    }
}
