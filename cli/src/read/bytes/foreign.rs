//! Formats that people pass by mistake, and what to do with each.

/// By the first bytes of a file. No sequence's name and no header starts like these.
pub fn binary(start: &[u8]) -> Option<&'static str> {
    Some(match start {
        [0x1f, 0x8b, ..] => "gzipped twice. Unpack it once with gzip -dc",
        _ if super::workbook::starts(start) => {
            "a zip archive or a workbook inside gzip. Unpack it with gzip -dc"
        }
        [b'B', b'A', b'M', 1, ..] => "a BAM file. Convert it to BED with bedtools bamtobed",
        [b'C', b'R', b'A', b'M', 1..=4, ..] => {
            "a CRAM file. Convert it to BED with samtools view -b and bedtools bamtobed"
        }
        [b'B', b'C', b'F', 2 | 4, ..] => "a BCF file. Convert it to VCF with bcftools view",
        [0xeb, 0xf2, 0x89, 0x87, ..] | [0x87, 0x89, 0xf2, 0xeb, ..] => {
            "a bigBed file. Convert it to BED with bigBedToBed"
        }
        [0x26, 0xfc, 0x8f, 0x88, ..] | [0x88, 0x8f, 0xfc, 0x26, ..] => {
            "a bigWig file. Convert it to bedGraph with bigWigToBedGraph"
        }
        [b'P', b'A', b'R', b'1', 0x15, ..] => {
            "a Parquet file. Convert it to CSV, as DuckDB and pandas can"
        }
        [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', b'&', ..]
        | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, ..] => {
            "compressed with bzip2. Unpack it with bzip2 -dc, or use gzip"
        }
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
            "compressed with xz. Unpack it with xz -dc, or use gzip"
        }
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50, 0x2a, 0x4d, 0x18, ..] => {
            "compressed with zstd. Unpack it with zstd -dc, or use gzip"
        }
        [0xff, 0xfe, 0, 0, ..]
        | [0, 0, 0xfe, 0xff, ..]
        | [1..=255, 0, 0, 0, 1..=255, 0, 0, 0, ..]
        | [0, 0, 0, 1..=255, 0, 0, 0, 1..=255, ..] => {
            "in UTF-32. Convert it with iconv -f UTF-32 -t UTF-8"
        }
        _ if start.starts_with(b"SQLite format 3\0") => {
            "an SQLite database. Export a table with sqlite3 -csv -header"
        }
        _ => return None,
    })
}

/// By the first lines of a text, and by its name in lower case.
pub fn textual(head: &[u8], name: &str) -> Option<&'static str> {
    let head = head.trim_ascii_start();
    let starts_with = |starts: &[&str]| {
        starts.iter().any(|start| {
            head.get(..start.len())
                .is_some_and(|own| own.eq_ignore_ascii_case(start.as_bytes()))
        })
    };
    let has_line = |start: &[u8]| {
        head.split(|&byte| byte == b'\n')
            .take(5)
            .any(|line| line.starts_with(start))
    };
    let second = head
        .get(1..)
        .and_then(|rest| rest.trim_ascii_start().first());
    let is_json = matches!(
        (head.first(), second),
        (Some(b'{'), Some(b'"')) | (Some(b'['), Some(b'{' | b'[' | b']'))
    );
    Some(if is_json {
        "JSON. Convert it to CSV, as jq can with @csv"
    } else if starts_with(&[
        "<!doctype html",
        "<html",
        "<table",
        "<head",
        "<meta",
        "<?xml",
    ]) {
        "HTML or XML. If it is a download, get the raw file. If it is a table, save it as CSV"
    } else if starts_with(&["BEGIN:VCALENDAR"]) {
        "an iCalendar file. Export the calendar as CSV"
    } else if starts_with(&["@HD\t", "@SQ\t"]) || name.ends_with(".interval_list") {
        "an interval_list or a SAM file. Convert it to BED with Picard's IntervalListToBed, or with samtools view -b and bedtools bamtobed"
    } else if has_line(b"fixedStep chrom=") || has_line(b"variableStep chrom=") {
        "a wiggle file. Convert it to bedGraph with wigToBigWig and bigWigToBedGraph"
    } else {
        return None;
    })
}
