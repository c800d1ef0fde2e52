//! The name of a group, which may be made of several cells.

use super::text::{self, JOINT};

pub fn name_of<'a>(cells: impl IntoIterator<Item = &'a str>) -> Vec<u8> {
    let mut name = Vec::new();
    for cell in cells {
        name.extend_from_slice(text::composed(cell).as_bytes());
        name.push(JOINT);
    }
    name.pop();
    name
}

/// A name for people to read, with colons as in `--at`.
pub fn shown(name: &[u8]) -> String {
    let cells = name
        .split(|&byte| byte == JOINT)
        .map(String::from_utf8_lossy);
    cells.collect::<Vec<_>>().join(":")
}
