//! Tells when two names stand for one stream, whose bytes can be read only once.

use std::path::Path;

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn is_same(paths: [&Path; 2]) -> bool {
    paths.into_iter().all(is_standard_input) || is_same_pipe(paths)
}

#[cfg(unix)]
fn is_same_pipe(paths: [&Path; 2]) -> bool {
    use std::os::unix::fs::MetadataExt;

    let identity = |path: &Path| {
        let path = if is_standard_input(path) {
            Path::new("/dev/stdin")
        } else {
            path
        };
        let is_stream = |found: &std::fs::Metadata| {
            !found.is_file() && !found.is_dir() && path != Path::new("/dev/null")
        };
        path.metadata()
            .ok()
            .filter(is_stream)
            .map(|found| (found.dev(), found.ino()))
    };
    matches!(paths.map(identity), [Some(first), Some(second)] if first == second)
}

#[cfg(not(unix))]
fn is_same_pipe(_: [&Path; 2]) -> bool {
    false
}
