//! Opens the intervals and the queries of one run, which share their groups and their axis.

use std::path::Path;

use anyhow::{Result, bail, ensure};
use zipseg_jobs::Axis;

use super::bytes::decode::Decoding;
use super::bytes::workbook::Wanted;
use super::bytes::{Input, stream};
use super::format;
use super::genome::{Genome, regions};
use super::needs::Needs;
use super::options::{Format, Options};
use super::rows::Batch;
use super::source::{Rows, Source};
use super::table::{self, Beside, Header, Points, Table};
use crate::messages::{Usage, console, misuse, noun, quoted};
use crate::print::Style;

/// What is asked about the intervals.
#[derive(Clone, Copy)]
pub enum Asking<'a> {
    Nothing,
    File(&'a Path, Needs<'a>),
    Points(&'a [String]),
    Regions(&'a [String], Needs<'a>),
    /// One point for all groups.
    Origin(&'a String),
}

pub struct Inputs {
    pub intervals: Source,
    pub queries: Option<Source>,
    pub style: Style,
    /// The names of the columns of groups, if the intervals are a table.
    pub group_columns: Vec<String>,
}

/// A file whose format is known.
struct File<'a> {
    input: Input,
    format: Format,
    needs: Needs<'a>,
    header: Option<Header>,
}

enum Reader {
    Genome(Box<Genome>, Format),
    Table(Box<Table>),
}

pub fn open(path: &Path, needs: Needs, asking: Asking, options: &Options) -> Result<Inputs> {
    let mut inputs = Vec::new();
    if let Asking::File(queries, _) = asking
        && stream::is_same([path, queries])
    {
        bail!(Usage(
            "INTERVALS and QUERIES cannot both be standard input, or one pipe".into()
        ));
    }
    let mut wanted = Wanted {
        name: options.sheet.first().map(String::as_str),
        is_optional: false,
        mark: options.decimal_mark,
    };
    let decoding = Decoding::new(options.encoding);
    inputs.push((Input::open(path, decoding.clone(), wanted)?, needs));
    if let Asking::File(path, needs) = asking {
        wanted.is_optional = options.sheet.len() == 1 && inputs[0].0.is_sheet();
        wanted.name = options.sheet.last().map(String::as_str);
        inputs.push((
            Input::open(path, decoding.for_another_file(), wanted)?,
            needs,
        ));
    }
    let workbooks = inputs.iter().filter(|(input, _)| input.is_sheet()).count();
    if options.sheet.len() > workbooks {
        bail!(Usage(format!(
            "--sheet may be given once for each workbook, and {workbooks} of the files are"
        )));
    }
    from_inputs(inputs, asking, options)
}

/// `inputs` has the intervals, and then the queries if they are a file.
pub fn from_inputs(
    inputs: Vec<(Input, Needs)>,
    asking: Asking,
    options: &Options,
) -> Result<Inputs> {
    let files = identify(inputs, options)?;
    let options = &Options {
        closed: options.closed || options.from_one,
        ..options.clone()
    };
    if let (Asking::Points(_), Format::Vcf | Format::Gff) = (asking, files[0].format) {
        console::note(format_args!(
            "--at counts from 0, as BED does, but {} counts from 1. So does --region",
            files[0].input.name()
        ));
    }
    let has_genome = files.iter().any(|file| file.header.is_none());
    let each_group = files[0].needs.each_group;
    let groups = match each_group {
        true => groups_of_intervals_alone(&files, has_genome, options)?,
        false => group_columns(&files, has_genome, options)?,
    };
    let mut readers: Vec<(String, Reader)> = Vec::new();
    for (
        File {
            input,
            format,
            needs,
            header,
        },
        group,
    ) in files.into_iter().zip(groups)
    {
        let name = input.name().to_owned();
        let reader = match header {
            Some(header) => {
                let beside = match readers.first().and_then(|(_, first)| first.table()) {
                    _ if has_genome => Beside::Genome,
                    Some(intervals) => Beside::Intervals(intervals),
                    None => Beside::Nothing,
                };
                Reader::Table(Table::survey(input, &header, &group, needs, beside, options)?.into())
            }
            None => Reader::Genome(Genome::new(input, format, needs, options)?.into(), format),
        };
        readers.push((name, reader));
    }

    let tables: Vec<&Table> = readers
        .iter()
        .filter_map(|(_, reader)| reader.table())
        .collect();
    // The tables' own faults come first, since they are not faults of usage.
    let mut axis = table::common_axis(
        &tables
            .iter()
            .map(|table| &table.findings)
            .collect::<Vec<_>>(),
    )?;
    if has_genome {
        ensure!(
            axis == Axis::Integer,
            "a table beside a genome file needs positions as its ends, but these are {}",
            noun(axis)
        );
        axis = Axis::Position;
    } else if options.from_one && axis != Axis::Integer {
        bail!(Usage(format!(
            "--from-one is for positions, but these ends are {}. --closed includes their ends",
            noun(axis)
        )));
    }
    tables
        .iter()
        .for_each(|table| table.tell_how_ends_are_taken(axis));
    let own_table = readers[0].1.table();
    let typed = read_typed(asking, own_table, each_group, &mut axis, options).map_err(misuse)?;
    let group_columns = own_table.map(Table::group_columns).unwrap_or_default();
    let style = Style {
        axis,
        is_table: !has_genome,
        raw: options.raw,
        // It serves until the process ends, and lets a style be copied.
        zone: (options.time_zone.clone().filter(|_| options.local_times))
            .map(|zone| &*Box::leak(zone.into())),
        includes_end: options.closed && !has_genome && axis.is_countable(),
    };
    let mut sources = readers
        .into_iter()
        .map(|(name, reader)| reader.into_source(name, style, options));
    let intervals = sources.next().expect("there are intervals");
    Ok(Inputs {
        intervals,
        queries: sources.next().or(typed),
        style,
        group_columns,
    })
}

fn identify<'a>(inputs: Vec<(Input, Needs<'a>)>, options: &Options) -> Result<Vec<File<'a>>> {
    let told: Vec<_> = inputs
        .iter()
        .map(|(input, needs)| format::detect(input, needs.role, options))
        .collect();
    let fallback = if told.contains(&Some(Format::Table)) || options.table_flag().is_some() {
        Format::Table
    } else {
        Format::Bed
    };
    let formats: Vec<Format> = told
        .into_iter()
        .map(|format| format.unwrap_or(fallback))
        .collect();
    if let Some((flag, &format)) = options.of_queries.flag().zip(formats.get(1))
        && format != Format::Table
    {
        let (file, format) = (inputs[1].0.name(), format.name());
        bail!(Usage(format!(
            "{flag} is for tables, but {file} is read as {format}"
        )));
    }
    let misplaced = |flag: &str, wanted: &str, advice: &str| {
        let (file, format) = (inputs[0].0.name(), formats[0].name());
        Err(Usage(format!(
            "{flag} is for {wanted}, but {file} is read as {format}{advice}"
        ))
        .into())
    };
    if let Some(flag) = options
        .table_flag()
        .filter(|_| !formats.contains(&Format::Table))
    {
        return misplaced(flag, "tables", ". If it is a table, add --format table");
    } else if options.split && formats[0] != Format::Bed {
        return misplaced("--split", "BED", "");
    } else if options.widen_empty && formats.iter().all(|&format| format == Format::Table) {
        return misplaced(
            "--widen-empty",
            "BED",
            ". With --closed, its intervals include their ends",
        );
    }
    let file = |((input, needs), format): ((Input, Needs<'a>), Format)| {
        let header = (format == Format::Table).then(|| table::find_header(&input, needs, options));
        Ok(File {
            header: header.transpose()?,
            input,
            format,
            needs,
        })
    };
    inputs.into_iter().zip(formats).map(file).collect()
}

/// For each file that is a table, the names of the columns that group its rows.
fn group_columns(files: &[File], has_genome: bool, options: &Options) -> Result<Vec<Vec<String>>> {
    if options.group.len() > 1 && has_genome {
        bail!(Usage(
            "--group may be given only once beside a genome file, whose groups are its sequences"
                .into()
        ));
    }
    if !options.group.is_empty() || options.no_group && !has_genome {
        return Ok(vec![options.group.clone(); files.len()]);
    }
    let own = |file: &File| {
        Some(
            file.header
                .as_ref()?
                .sequence_column()
                .filter(|_| !options.no_group)?
                .to_owned(),
        )
    };
    let mut columns: Vec<Option<String>> = files.iter().map(own).collect();
    let first = columns[0].clone();
    for (file, column) in files
        .iter()
        .zip(&mut columns)
        .filter(|(file, _)| file.header.is_some())
    {
        let name = file.input.name();
        match (&column, &first) {
            (None, _) if has_genome => {
                let genome = files
                    .iter()
                    .find(|file| file.header.is_none())
                    .expect("there is one");
                bail!(
                    "{} looks like {} and {name} like a table with no column of chromosomes. Name that column with --group. \
                     If both have the same format, name it with --format bed or --format table",
                    genome.input.name(),
                    genome.format.name()
                )
            }
            // The error for the missing column says what to do.
            (None, _) => column.clone_from(&first),
            (Some(unused), None) if !has_genome => {
                let intervals = files[0].input.name();
                console::warn(format_args!(
                    "the column {} of {name} is not used, since {intervals} has no column of chromosomes. --group names one",
                    quoted(unused)
                ));
                *column = None;
            }
            (Some(column), _) => console::note(format_args!(
                "{name} is grouped by its column {}. --no-group pools the rows",
                quoted(column)
            )),
        }
    }
    Ok(columns.into_iter().map(Vec::from_iter).collect())
}

/// As `group_columns`, for `--each-group`.
fn groups_of_intervals_alone(
    files: &[File],
    has_genome: bool,
    options: &Options,
) -> Result<Vec<Vec<String>>> {
    let refuse = |why: String| Err(Usage(format!("--each-group {why}")).into());
    if let Some(queries) = files.get(1).filter(|file| file.header.is_none()) {
        let (name, format) = (queries.input.name(), queries.format.name());
        return refuse(format!(
            "is for queries without groups, but {name} is {format}, whose rows name theirs"
        ));
    }
    let mut columns = group_columns(&files[..1], has_genome, options)?;
    if columns[0].is_empty() && !has_genome {
        return refuse("needs groups. Name their column with --group".into());
    }
    columns.push(Vec::new());
    Ok(columns)
}

/// The queries that stand on the command line. They may need a finer axis than the table has.
fn read_typed(
    asking: Asking,
    table: Option<&Table>,
    each_group: bool,
    axis: &mut Axis,
    options: &Options,
) -> Result<Option<Source>> {
    let mut beside = |table: &Table, flag, written, has_groups: bool| -> Result<Batch> {
        let columns = if has_groups {
            table.group_columns().len()
        } else {
            0
        };
        let points = Points::survey(flag, written, columns, &table.findings, options)?;
        *axis = table::common_axis(&[&table.findings, &points.findings])?;
        points.batch(*axis)
    };
    let (flag, batch) = match (asking, table) {
        (Asking::Nothing | Asking::File(..), _) => return Ok(None),
        (Asking::Points(points), None) => ("--at", regions::points(points, !each_group)?),
        (Asking::Points(points), Some(table)) => {
            ("--at", beside(table, "--at", points, !each_group)?)
        }
        (Asking::Origin(point), None) => ("--from", regions::origin(point)?),
        (Asking::Origin(point), Some(table)) => (
            "--from",
            beside(table, "--from", std::slice::from_ref(point), false)?,
        ),
        (Asking::Regions(written, needs), _) => {
            ensure!(
                table.is_none_or(|table| table.group_columns().len() == 1)
                    && matches!(axis, Axis::Position | Axis::Integer),
                "--region is for genome files, and for tables of chromosomes and positions. Give other ranges as a table of QUERIES"
            );
            (
                "--region",
                regions::regions(written, *axis, options.closed.into(), needs.text)?,
            )
        }
    };
    Ok(Some(Source::new(flag.into(), Rows::Typed(batch.into()))))
}

impl Reader {
    fn table(&self) -> Option<&Table> {
        match self {
            Self::Table(table) => Some(table),
            Self::Genome(..) => None,
        }
    }

    fn into_source(self, name: String, style: Style, options: &Options) -> Source {
        match self {
            Self::Genome(genome, format) => Source {
                format: Some(format),
                start_shift: (format == Format::Gff).into(),
                advice_on_empty_rows: if format == Format::Bed {
                    ". With --widen-empty, each covers the base on either side, as in bedtools"
                } else {
                    ""
                },
                ..Source::new(name, Rows::Genome(genome))
            },
            Self::Table(table) => {
                let (header, width) = table.header(style);
                Source {
                    header: style.is_table.then_some(header),
                    width: Some(width),
                    start_shift: (options.from_one && style.axis == Axis::Position).into(),
                    advice_on_empty_rows: if options.duration.is_none() {
                        ". With --closed, intervals include their ends"
                    } else {
                        ""
                    },
                    ..Source::new(name, Rows::Table(table, style))
                }
            }
        }
    }
}
