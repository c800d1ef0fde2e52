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
/// `=A1` is a formula without a value. Merged cells such as `A2:A3` follow a `&`. A name that starts with
/// a dot is hidden.
fn xlsx(settings: &str, sheets: &[(&str, &str)]) -> Vec<u8> {
    let cell = |text: &str| match (text.strip_prefix('@'), text.parse::<f64>()) {
        (Some(days), _) => format!(r#"<c s="1"><v>{days}</v></c>"#),
        _ if text.starts_with("=A") => format!("<c><f>{}</f><v/></c>", &text[1..]),
        _ if text.starts_with('#') => format!(r#"<c t="e"><v>{text}</v></c>"#),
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
        let mut words = rows.split('&');
        let rows: String = words.next().unwrap().split(';').map(row).collect();
        let merges: String = words
            .map(|it| format!(r#"<mergeCell ref="{it}"/>"#))
            .collect();
        parts.push((
            format!("xl/worksheets/{id}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData><mergeCells>{merges}</mergeCells></worksheet>"),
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

fn ods(rows: &str) -> Vec<u8> {
    zipped(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", ""),
        (
            "content.xml",
            &format!(r#"<table:table table:name="a">{rows}</table:table>"#),
        ),
    ])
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
        "merge A --start from --end to --as-is",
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
        ods(&format!(
            r#"<table:table-row table:number-rows-repeated="{rows}"><table:table-cell table:number-columns-repeated="{columns}" office:value-type="string"><text:p>{text}</text:p></table:table-cell></table:table-row>"#
        ))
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

#[test]
fn each_row_has_the_value_of_a_merged_cell() {
    let peak = |rows: &str, flags: &str| {
        sheet(&format!("room|start|end|n;{rows}")).run(&format!("peak a.xlsx --group room {flags}"))
    };
    for (rows, flags, expected) in [
        ("Loft|1|5|2;|2|6|3&A2:A3", "--weight n", "Loft,2,5,5"),
        ("Loft|1|5;hidden|2|6&A2:A3", "", "Loft,2,5,2"),
        ("Loft|1|5;Loft|2|&C2:C3", "", "Loft,2,5,2"),
        ("Loft|1|5|9;|2|6|&A2:A3&D2:D3", "", "Loft,2,5,2"),
        // One booking that is two rows high.
        (
            "Loft|1|5|9;|||&A2:A3&B2:B3&C2:C3&D2:D3",
            "--weight n",
            "Loft,1,5,9",
        ),
        ("Loft|1||9&B2:C2", "--closed", "Loft,1,1,1"),
    ] {
        peak(rows, flags).prints(&format!("room,start,end,sum\n{expected}\n"));
    }
    peak("Loft|1|5|9;Loft|2|6|&D2:D3", "--weight n").refuses(&["merged", "D2"]);
    peak("Loft|1|5|9;Total|||9&A3:C3", "--weight n").ends(0, &["labelled as a total"]);
    (sheet("Plan;start||end;1||5&A1:C1&A2:B2&A3:B3").run("peak a.xlsx")).prints(&sums("1,5,1"));
}

#[test]
fn a_formula_without_a_value_stops_the_run_where_it_is_used() {
    let peak = |rows: &str, flags: &str| {
        sheet(&format!("g|start|end|n;a|1|5|2;{rows}")).run(&format!("peak a.xlsx {flags}"))
    };
    for (rows, flags, cell) in [
        ("a|2|=A1+1", "--skip-bad-rows", "C3"),
        ("|=A1+1|=A2", "", "B3"),
        ("=A1+1|2|6", "--group g", "A3"),
        ("=A1+1|2|6", "--where g=a", "A3"),
        (
            "=A1+1|2|6;|3|7&A3:A4",
            "--where-not start=2 --group g",
            "A4",
        ),
    ] {
        peak(rows, flags).refuses(&[r#"formula "=A1+1""#, cell]);
    }
    peak("a|2|6|=A1;|||=A1", "").prints(&sums("2,5,2"));
    peak("b|2|=A1", "--where g=a").prints(&sums("1,5,1"));
    peak("Total|||=A1", "--weight n").warns(&sums("1,5,2"), &["total"]);
    peak("a|2|#N/A", "").refuses(&["C3", "#N/A", "--skip-bad-rows"]);
}

#[test]
fn ods_has_merges_formulas_and_offsets_too() {
    let text = |text: &str, more: &str| {
        format!(
            r#"<table:table-cell office:value-type="string" {more}><text:p>{text}</text:p></table:table-cell>"#
        )
    };
    let time = |time: &str| {
        format!(
            r#"<table:table-cell office:value-type="date" office:date-value="2024-03-01T{time}"/>"#
        )
    };
    let peak = |last_end: String| {
        let rows = [
            [text("g", ""), text("start", ""), text("end", "")],
            [
                text("Loft", r#"table:number-rows-spanned="2""#),
                time("09:00:00+02:00"),
                time("12:00:00Z"),
            ],
            [
                "<table:covered-table-cell/>".into(),
                time("03:00:00-05:00"),
                last_end,
            ],
        ];
        let rows = rows.map(|row| format!("<table:table-row>{}</table:table-row>", row.concat()));
        with("a.ods", ods(&rows.concat())).run("peak a.ods --group g")
    };
    peak(time("11:00:00+01:00"))
        .prints("g,start,end,sum\nLoft,2024-03-01T08:00:00Z,2024-03-01T10:00:00Z,2\n");
    peak(r#"<table:table-cell table:formula="of:=[.B3]+1"/>"#.into()).refuses(&["C3", "=[.B3]+1"]);
    peak(r#"<table:table-cell table:formula="of:=T(1)"><text:p/></table:table-cell>"#.into())
        .ends(0, &["no end"]);
}

#[test]
fn a_table_that_is_not_there_is_looked_for_in_the_right_place() {
    let sheets = [
        ("Cover", "Plan for March;Made with care"),
        ("Plan", "start|end;1|5"),
    ];
    let outcome = with("a.xlsx", xlsx("", &sheets)).run("peak a.xlsx");
    assert!(!outcome.ends(1, &["another sheet"]).err.contains("aligned"));
    for flags in ["", "--group g"] {
        with("a.xlsx", "")
            .run(&format!("peak a.xlsx {flags}"))
            .refuses(&["a.xlsx is empty"]);
    }
}
