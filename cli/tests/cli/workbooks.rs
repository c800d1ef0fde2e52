//! xlsx, xls and ods.

use std::io::{Cursor, Write};
use std::path::Path;

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::{Folder, folder, gzip, sums, with};

fn saved(kind: &str) -> Vec<u8> {
    std::fs::read(
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("tests/workbooks/plan")
            .with_extension(kind),
    )
    .unwrap()
}

fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        archive
            .start_file(*name, SimpleFileOptions::default())
            .unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Sheets of rows between `;` and cells between `|`. A number after `@` is a date, and `'` starts a text.
/// A name that starts with a dot is hidden.
fn xlsx(settings: &str, sheets: &[(&str, &str)]) -> Vec<u8> {
    let cell = |text: &str| match (text.strip_prefix('@'), text.parse::<f64>()) {
        (Some(days), _) => format!(r#"<c s="1"><v>{days}</v></c>"#),
        (_, Ok(_)) => format!("<c><v>{text}</v></c>"),
        _ => format!(
            r#"<c t="inlineStr"><is><t>{}</t></is></c>"#,
            text.trim_start_matches('\'')
        ),
    };
    let row = |row: &str| {
        format!(
            "<row>{}</row>",
            row.split('|').map(cell).collect::<String>()
        )
    };
    let link = |id: usize, kind: &str, to: &str| {
        let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        format!(r#"<Relationship Id="r{id}" Type="{kinds}/{kind}" Target="{to}"/>"#)
    };
    let (mut names, mut links, mut parts) =
        (String::new(), link(0, "styles", "styles.xml"), Vec::new());
    for ((name, rows), id) in sheets.iter().zip(1..) {
        let state = if name.starts_with('.') {
            "hidden"
        } else {
            "visible"
        };
        names += &format!(r#"<sheet name="{name}" sheetId="{id}" state="{state}" r:id="r{id}"/>"#);
        links += &link(id, "worksheet", &format!("worksheets/{id}.xml"));
        let rows: String = rows.split(';').map(row).collect();
        parts.push((
            format!("xl/worksheets/{id}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ));
    }
    let styles =
        r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>"#;
    parts.extend([
        (
            "_rels/.rels".into(),
            format!(
                "<Relationships>{}</Relationships>",
                link(0, "officeDocument", "xl/workbook.xml")
            ),
        ),
        (
            "xl/_rels/workbook.xml.rels".into(),
            format!("<Relationships>{links}</Relationships>"),
        ),
        (
            "xl/workbook.xml".into(),
            format!("<workbook>{settings}<sheets>{names}</sheets></workbook>"),
        ),
        ("xl/styles.xml".into(), styles.into()),
    ]);
    zipped(&Vec::from_iter(
        parts.iter().map(|(name, text)| (&name[..], &text[..])),
    ))
}

fn sheet(rows: &str) -> Folder {
    with("a.xlsx", xlsx("", &[("Plan", rows)]))
}

#[test]
fn what_libreoffice_saved_gives_the_answers_of_its_csv() {
    let kinds = ["csv", "xlsx", "xls", "ods"];
    let folder = kinds.iter().fold(folder(), |folder, kind| {
        folder.and(&format!("a.{kind}"), saved(kind))
    });
    for line in [
        "list A A --group room",
        "profile A --weight price",
        "gaps A --start day --end last --closed",
        "merge A --start from --end to",
        "merge A --start day+from --duration length",
    ] {
        let run = |kind| {
            folder
                .run(&line.replace('A', &format!("a.{kind}")))
                .ends(0, &["labelled as a total"])
        };
        let expected = run("csv").out;
        kinds[1..]
            .iter()
            .for_each(|kind| run(kind).shows(&expected));
    }
    let merged = folder.run("merge a.csv").out;
    folder
        .pipe(saved("ods"), "merge -")
        .ends(0, &[])
        .shows(&merged);
}

#[test]
fn an_error_names_the_sheet_and_the_cell() {
    for kind in ["xlsx", "xls", "ods"] {
        let outcome = with("a", saved(kind)).run("peak a --weight note --where room=Loft");
        outcome.refuses(&[r#"a, sheet "plan", cell J7, column "note": "@café""#]);
    }
    sheet("Plan;;from|to;1|2")
        .run("merge a.xlsx")
        .refuses(&[r#"sheet "Plan", row 3"#]);
}

#[test]
fn cells_keep_their_types() {
    for (rows, flags, expected) in [
        ("@45352|@45353", "", "2024-03-01,2024-03-02"),
        (
            "@45352|@45352.458333333;@45352|@45353",
            "",
            "2024-03-01T00:00:00,2024-03-02T00:00:00",
        ),
        (
            "@1|@45353;@45352|@45353",
            "--date-format %d%m%Y",
            "1900-01-01,2024-03-02",
        ),
        ("@0|@0.5;@0.25|@1.25", "", "00:00:00,30:00:00"),
        ("0.30000000000000004|1.234", "", "0.3,1.234"),
        ("'0,5|1.234", "--decimal-mark comma", "0.5,1.234"),
    ] {
        let outcome = sheet(&format!("start|end;{rows}")).run(&format!("merge a.xlsx {flags}"));
        outcome.prints(&format!("start,end\n{expected}\n"));
    }
    sheet("start|end;'0,5|1.234")
        .run("merge a.xlsx")
        .refuses(&["decimal mark"]);
    let from_1904 = xlsx(
        r#"<workbookPr date1904="1"/>"#,
        &[("Plan", "start|end;@43890|@43891")],
    );
    with("a.xlsx", from_1904)
        .run("merge a.xlsx")
        .prints("start,end\n2024-03-01,2024-03-02\n");
}

#[test]
fn text_stays_text() {
    let outcome = sheet("start|end|a|b|c;1|2|=1+1|'007|x,\"y\"").run("filter a.xlsx a.xlsx");
    outcome.prints("start,end,a,b,c\n1,2,'=1+1,007,\"x,\"\"y\"\"\"\n");
}

#[test]
fn the_sheet_is_the_first_with_rows_or_the_one_named() {
    let sheets = [
        ("Blank", ""),
        (".Old", "start|end;7|8"),
        ("Plan", "start|end;1|5"),
        ("Asked", "at;2"),
    ];
    let folder = with("a.xlsx", xlsx("", &sheets))
        .and("one.xlsx", xlsx("", &sheets[..2]))
        .and("a.csv", "start,end\n1,3\n");
    folder.run("peak a.xlsx").warns(
        &sums("1,5,1"),
        &[r#""Plan" is read, and not ".Old", "Asked""#, "--sheet"],
    );
    folder.run("peak one.xlsx").prints(&sums("7,8,1"));
    folder
        .run("peak a.xlsx --sheet .old")
        .prints(&sums("7,8,1"));
    folder
        .run("count a.xlsx a.xlsx --sheet Plan --sheet Asked")
        .prints("at,count\n2,1\n");
    folder
        .run("count a.csv a.xlsx --sheet Asked")
        .prints("at,count\n2,1\n");
    folder
        .run("count a.xlsx one.xlsx --sheet Plan")
        .prints("start,end,count\n7,8,0\n");
    folder
        .run("peak a.xlsx --sheet x")
        .refuses(&[r#"no sheet "x" among "Blank""#]);
    folder
        .run("peak a.csv --sheet x")
        .rejects_usage(&["--sheet"]);
    sheet("")
        .run("peak a.xlsx")
        .refuses(&["no sheet has any rows"]);
}

#[test]
fn a_workbook_that_unpacks_to_too_much_is_refused() {
    // The archive's directory states the size of a part 24 bytes into its entry.
    let mut stated = xlsx("", &[("Plan", "start|end")]);
    let entry = stated
        .windows(4)
        .position(|bytes| bytes == b"PK\x01\x02")
        .unwrap();
    stated[entry + 24..][..4].copy_from_slice(&(1u32 << 30).to_le_bytes());

    let repeated = |rows: u32, columns: u32, text: &str| {
        let content = format!(
            r#"<table:table table:name="a"><table:table-row table:number-rows-repeated="{rows}"><table:table-cell table:number-columns-repeated="{columns}" office:value-type="string"><text:p>{text}</text:p></table:table-cell></table:table-row></table:table>"#
        );
        let kind = "application/vnd.oasis.opendocument.spreadsheet";
        zipped(&[
            ("mimetype", kind),
            ("META-INF/manifest.xml", ""),
            ("content.xml", &content),
        ])
    };
    for bytes in [
        stated,
        repeated(6000, 16_000, "x"),
        repeated(1000, 1000, &"x".repeat(1000)),
    ] {
        with("a", bytes)
            .run("peak a")
            .refuses(&["more than 512 MiB"]);
    }
}

#[test]
fn what_is_no_sound_workbook_is_named() {
    let refuses = |bytes: &[u8], cause| with("a", bytes).run("peak a").refuses(&[cause]);
    refuses(&zipped(&[("a.csv", "start,end")]), "Unzip it");
    refuses(&zipped(&[("xl/workbook.bin", "")]), "xlsb");
    refuses(&gzip(saved("xlsx")), "inside gzip");
    for kind in ["xlsx", "xls", "ods"] {
        refuses(&saved(kind)[..2000], "damaged workbook");
    }
}
