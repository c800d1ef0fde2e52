//! Writes results into the manual.

use std::fs;
use std::path::{Path, PathBuf};

use crate::Result;

fn docs() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs")
}

/// Targets, and races against an earlier release, stay in the benchmarks' own output.
fn for_the_manual(markdown: &str) -> Option<String> {
    let is_ours = |line: &&str| !line.contains("the first release");
    let (mut text, mut lines) = (String::new(), markdown.lines().peekable());
    while let Some(line) = lines.next() {
        if !line.starts_with('|') {
            text.extend([line, "\n"]);
            continue;
        }
        let rows = std::iter::from_fn(|| lines.next_if(|line| line.starts_with('|')));
        let rows: Vec<&str> = rows.filter(is_ours).collect();
        if !is_ours(&line) || rows.len() < 2 {
            return None;
        }
        let target = line.split('|').position(|cell| cell.trim() == "Target");
        for row in [line].iter().chain(&rows) {
            let cells = row
                .split('|')
                .enumerate()
                .filter(|&(column, _)| Some(column) != target);
            let cells: Vec<_> = cells
                .map(|(_, cell)| cell.trim().replace("**", ""))
                .collect();
            text.extend([cells.join(" | ").trim(), "\n"]);
        }
    }
    Some(text)
}

pub fn write_section(section: &str, markdown: &str) -> Result {
    let Some(markdown) = &for_the_manual(markdown) else {
        return Ok(());
    };
    for name in ["performance.md", "benchmarks.md"] {
        let path = docs().join(name);
        if let Some(page) = replace_section(&fs::read_to_string(&path)?, section, markdown) {
            return Ok(fs::write(path, page)?);
        }
    }
    Err(format!("no page of the manual has markers for {section}").into())
}

pub fn write_image(name: &str, svg: &str) -> Result {
    let images = docs().join("img");
    fs::create_dir_all(&images)?;
    Ok(fs::write(images.join(format!("{name}.svg")), svg)?)
}

fn replace_section(page: &str, section: &str, markdown: &str) -> Option<String> {
    let (open, close) = (
        format!("<!-- {section} -->"),
        format!("<!-- /{section} -->"),
    );
    let (before, rest) = page.split_once(&open)?;
    let (_, after) = rest.split_once(&close)?;
    Some(format!("{before}{open}\n\n{markdown}\n{close}{after}"))
}

#[cfg(test)]
mod tests {
    use super::{for_the_manual, replace_section};

    #[test]
    fn the_manual_gets_no_targets_and_no_earlier_release() {
        let table = "Hi\n| A | Target | B |\n| - | -: | -: |\n| x | 2 | **1** |\n| the first release | 2 | 3 |\n";
        assert_eq!(
            for_the_manual(table).unwrap(),
            "Hi\n| A | B |\n| - | -: |\n| x | 1 |\n"
        );
        assert_eq!(
            for_the_manual("| A |\n| - |\n| the first release |\n"),
            None
        );
    }

    #[test]
    fn replaces_only_the_named_section() {
        let other = "<!-- a-more -->kept<!-- /a-more -->";
        let page = format!("{other}<!-- a -->old<!-- /a -->end");
        let expected = format!("{other}<!-- a -->\n\nnew\n\n<!-- /a -->end");
        assert_eq!(replace_section(&page, "a", "new\n"), Some(expected));
        assert_eq!(replace_section(&page, "b", "new\n"), None);
    }
}
