//! Tables as people save them give the answer of a clean one, or a message.

use crate::{folder, gzip, utf16, with};

const CLEAN: &str =
    "name,start,end,kw\nPrés,2013-01-30,2013-02-02,1.5\nPrés,2013-01-31,2013-02-14,1200.25\n";
const PEAK: &str = "name,start,end,sum\nPrés,2013-01-31,2013-02-02,1201.75\n";
const FLAGS: &str = "--group name --weight kw";

fn with_dates(dates: [&str; 4]) -> String {
    let clean = ["2013-01-30", "2013-02-02", "2013-01-31", "2013-02-14"];
    clean
        .into_iter()
        .zip(dates)
        .fold(CLEAN.into(), |text, (old, new)| text.replace(old, new))
}

#[test]
fn every_saved_form_gives_the_same_peak() {
    let european = CLEAN.replace(',', ";").replace('.', ",");
    let texts = [
        CLEAN.into(),
        format!("\u{feff}{CLEAN}"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace('\n', ",,\r\n"),
        CLEAN.replace(',', ", "),
        CLEAN.replace(',', "|"),
        CLEAN.replace("start,end,kw", "Start , END,kW"),
        CLEAN.replace("1200.25", "\"1,200.25\""),
        CLEAN
            .lines()
            .map(|line| format!("\"{}\"\n", line.replace(',', "\",\"")))
            .collect(),
        format!("Plan 2012 2013\nExported,today\n,,,\n{CLEAN},,,\n \n\n"),
        format!("sep=;\n{european}"),
        european.replace("1200", "1.200"),
        european.replace("1200", "1\u{a0}200"),
        with_dates(["30.01.2013", "02.02.2013", "31.01.2013", "14.02.2013"]),
        with_dates(["1/30/2013", "2/2/2013", "1/31/2013", "2/14/2013"]),
        with_dates(["2013/01/30", "2 Feb 2013", "31-Jan-13", "\"Feb 14, 2013\""]),
    ];
    let encoded = [
        utf16(&format!("\u{feff}{}", CLEAN.replace(',', "\t"))),
        gzip(CLEAN),
    ];
    for content in texts.map(String::into_bytes).into_iter().chain(encoded) {
        with("a.CSV", &content)
            .run(&format!("peak a.CSV {FLAGS}"))
            .prints(PEAK);
        folder()
            .pipe(&content, &format!("peak - {FLAGS}"))
            .prints(PEAK);
    }
}

#[test]
fn an_encoding_that_is_not_named_is_guessed_with_a_note() {
    for (encoding, name) in [
        (encoding_rs::WINDOWS_1252, "Prés"),
        (encoding_rs::WINDOWS_1251, "Большой склад"),
        (encoding_rs::SHIFT_JIS, "ひがしの応接室"),
    ] {
        let [text, peak] = [CLEAN, PEAK].map(|text| text.replace("Prés", name));
        // The first byte that tells may come after many chunks.
        for blank_lines in [0, 2 << 20] {
            let text = text.replacen('\n', &"\n".repeat(1 + blank_lines), 1);
            let bytes = encoding.encode(&text).0;
            let files = with("a.csv", &bytes);
            for file in ["a.csv", "-"] {
                (files.pipe(&bytes, &format!("peak {file} {FLAGS}")))
                    .warns(&peak, &[encoding.name(), "--encoding"]);
            }
            (files.run(&format!(
                "peak a.csv {FLAGS} --encoding {}",
                encoding.name()
            )))
            .prints(&peak);
        }
    }
}

#[test]
fn both_files_get_one_guess() {
    let encoded = |text| encoding_rs::WINDOWS_1251.encode(text).0;
    with(
        "a.csv",
        encoded("g,start,end\nЯ,1,5\nБольшой конференц-зал,1,5\n"),
    )
    .and("q.csv", encoded("g,at\nЯ,2\n"))
    .run("count a.csv q.csv --group g")
    .ends(0, &["q.csv is not UTF-8"])
    .shows("g,at,count\nЯ,2,1\n");
}

#[test]
fn what_does_not_decode_stops_the_run() {
    let mixed = [CLEAN.as_bytes(), b"Pr\xe9s,2013-01-30,2013-02-02,1\n"].concat();
    folder()
        .pipe(&mixed, &format!("peak - {FLAGS}"))
        .refuses(&["line 4", "malformed in UTF-8"]);
    folder()
        .pipe(utf16(CLEAN), "peak -")
        .refuses(&["--encoding utf-16le"]);
    folder()
        .pipe(utf16(CLEAN), &format!("peak - {FLAGS} --encoding utf-16le"))
        .prints(PEAK);
    let [text, peak] = [CLEAN, PEAK].map(|text| text.replace('é', "\u{fffd}"));
    folder()
        .pipe(text, &format!("peak - {FLAGS}"))
        .prints(&peak);
}

#[test]
fn an_ambiguous_date_names_the_flag_that_settles_it() {
    let peak = |row: &str, flags: &str| {
        folder().pipe(format!("start,end\n{row}\n"), &format!("peak - {flags}"))
    };
    let expect = |row: &str| format!("start,end,sum\n{row},1\n");
    peak("01/02/2013,03/04/2013", "").refuses(&["line 2", "01/02/2013", "--date-order"]);
    peak("01/02/2013,03/04/2013", "--date-order dmy").prints(&expect("2013-02-01,2013-04-03"));
    peak("01/02/2013,03/04/2013", "--date-order mdy").prints(&expect("2013-01-02,2013-03-04"));
    peak("01.02.2013,03.04.2013", "").prints(&expect("2013-02-01,2013-04-03"));
    peak("13/01/14,13/02/14", "").refuses(&["13/01/14", "--date-order"]);
    peak("13/01/14,13/02/14", "--date-order ymd").prints(&expect("2013-01-14,2013-02-14"));
    peak("13/01/2013,01/14/2013", "").refuses(&["13/01/2013", "01/14/2013"]);
    peak("13/01/2013,", "--date-order mdy").refuses(&["13/01/2013", "--date-order"]);
}

#[test]
fn an_ambiguous_number_names_the_flag_that_settles_it() {
    let sum = |weights: &[&str], flags: &str| {
        let rows: String = weights
            .iter()
            .map(|weight| format!("1;2;{weight}\n"))
            .collect();
        folder().pipe(
            format!("start;end;kw\n{rows}"),
            &format!("sum - --weight kw --at 1 {flags}"),
        )
    };
    sum(&["1,234"], "").refuses(&["line 2", "1,234", "--decimal-mark"]);
    sum(&["1.234"], "").refuses(&["line 2", "1.234", "--decimal-mark"]);
    sum(&["1,234"], "--decimal-mark point").prints("1\t1234\n");
    sum(&["1,234"], "--decimal-mark comma").prints("1\t1.234\n");
    sum(&["1.234", "0,5"], "").prints("1\t1234.5\n");
    sum(&["1.5", "2,5"], "").refuses(&["\"1.5\"", "\"2,5\""]);
    folder()
        .pipe("start,end\n1.234,2\n", "peak -")
        .prints("start,end,sum\n1.234,2,1\n");
}

#[test]
fn a_quoted_cell_may_span_chunks() {
    let note = "a line\n".repeat(200_000) + "the end";
    let files = with("a.csv", format!("start,end,note\n1,2,\"{note}\"\n"));
    files
        .run("list a.csv --at 1")
        .prints(&format!("1\t1,2,\"{note}\"\n"));
}

#[test]
fn rows_are_printed_at_one_width() {
    let files = with("a.csv", "start,end,note,,\n1,5\n2,6,,aside,\n");
    files
        .run("count a.csv a.csv")
        .prints("start,end,note,,count\n1,5,,,2\n2,6,,aside,2\n");
}

#[test]
fn a_workbook_is_recognised() {
    with("a.xlsx", b"PK\x03\x04\x14\0")
        .run("peak a.xlsx")
        .refuses(&["a.xlsx", "save it as CSV"]);
}
