//! Writes results into the manual.

use std::fs;
use std::path::{Path, PathBuf};

use crate::Result;

fn docs() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs")
}

pub fn write_section(section: &str, markdown: &str) -> Result {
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
    use super::replace_section;

    #[test]
    fn replaces_only_the_named_section() {
        let other = "<!-- a-more -->kept<!-- /a-more -->";
        let page = format!("{other}<!-- a -->old<!-- /a -->end");
        let expected = format!("{other}<!-- a -->\n\nnew\n\n<!-- /a -->end");
        assert_eq!(replace_section(&page, "a", "new\n"), Some(expected));
        assert_eq!(replace_section(&page, "b", "new\n"), None);
    }
}
