//! Tells the formats apart.

use super::bytes::Input;
use super::needs::Role;
use super::options::{Format, Options};
use super::{genome, table};

/// `None` if nothing tells, as with an empty pipe.
pub fn detect(input: &Input, role: Role, options: &Options) -> Option<Format> {
    let head = input.head();
    let is_empty_workbook =
        head.is_empty() && ["xlsx", "xls", "ods"].contains(&&*input.extension());
    if input.is_sheet() || is_empty_workbook {
        return Some(Format::Table);
    }
    let names_columns = role == Role::Queries && options.of_queries.flag().is_some();
    if role == Role::Queries
        && !names_columns
        && options.format.is_none()
        && genome::sizes::are_in(input)
    {
        return Some(Format::Bed);
    }
    if let Some(given) = options.format.filter(|&given| given != Format::Bed) {
        return Some(given);
    }
    let named = options.format.or_else(|| by_extension(&input.extension()));
    let may_be_table = named == Some(Format::Table)
        || named != Some(Format::Bed) && (options.start.is_some() || names_columns);
    if may_be_table && table::has_header(head, role, options) {
        return Some(Format::Table);
    }
    // A flag or a name may say BED of a file that says it is not, and BED would misread it.
    let declared = genome::declared_format(head).or(named);
    declared.or_else(|| match genome::apparent_format(head)? {
        // A title such as "Plan 2024 2025" is a fine row of BED, but a header follows it.
        Format::Bed if options.no_header || table::has_header(head, role, options) => {
            Some(Format::Table)
        }
        apparent => Some(apparent),
    })
}

fn by_extension(extension: &str) -> Option<Format> {
    match extension {
        "bed" | "bedgraph" | "bg" | "bdg" | "narrowpeak" | "broadpeak" => Some(Format::Bed),
        "vcf" | "gvcf" => Some(Format::Vcf),
        "gff" | "gff2" | "gff3" | "gtf" => Some(Format::Gff),
        "csv" | "tsv" => Some(Format::Table),
        _ => None,
    }
}
