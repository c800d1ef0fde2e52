//! A sheet of an xlsx, xls or ods workbook, as the text of a table.

pub mod oddities;
mod ods;
mod size;
mod text;

use std::io::{Cursor, Read};
use std::panic::{self, AssertUnwindSafe};

use anyhow::{Result, anyhow, bail, ensure};
use calamine::{
    Data, DataRef, Ods, Range, Reader, Sheet, SheetType, SheetVisible, Xls, XlsOptions, Xlsx,
    XlsxFormulaMetadata,
};

pub use self::oddities::Oddities;
use self::size::{CELL_BYTES, MOST_BYTES, Package, TOO_LARGE};
pub use self::text::DELIMITER;
use crate::messages::{console, quoted};
use crate::understand::numeral::DecimalMark;
use crate::understand::text::folded;

#[derive(Clone, Copy, Default)]
pub struct Wanted<'a> {
    pub name: Option<&'a str>,
    /// Whether the first sheet with rows will do, if none has the name.
    pub is_optional: bool,
    /// How the table's numbers will be read.
    pub mark: Option<DecimalMark>,
}

/// A row and a column, from 0.
pub type Place = (u32, u32);

type Cell = (Place, Data);

type Bytes<'a> = Cursor<&'a [u8]>;

enum Book<'a> {
    /// Its sheets are read on demand.
    Xlsx(Box<Xlsx<Bytes<'a>>>),
    Xls(Box<Xls<Bytes<'a>>>),
    Ods(Box<Ods<Bytes<'a>>>, &'a [u8]),
}

/// Whether these are the first bytes of a zip archive, or of the files that Office wrote before it.
pub fn starts(start: &[u8]) -> bool {
    matches!(
        start,
        [b'P', b'K', 3 | 5, 4 | 6, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..]
    )
}

/// The name of the sheet, its text, and what the text does not show.
pub fn read(
    file: &str,
    bytes: Box<dyn Read + Send>,
    wanted: Wanted,
) -> Result<(String, Vec<u8>, Oddities)> {
    let mut whole = Vec::new();
    bytes.take(MOST_BYTES + 1).read_to_end(&mut whole)?;
    ensure!(whole.len() as u64 <= MOST_BYTES, TOO_LARGE);
    // Some damage makes calamine panic. No other thread is at work yet.
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let found = panic::catch_unwind(AssertUnwindSafe(|| {
        let (mut book, sheets) = Book::open(&whole)?;
        let name = choose(file, &mut book, sheets, wanted)?;
        let mut oddities = book.oddities(&name)?;
        let cells = book.cells(&name, usize::MAX, &mut oddities)?;
        Ok((name, cells, oddities))
    }));
    panic::set_hook(hook);
    let (name, cells, mut oddities) =
        found.unwrap_or_else(|_| Err(damaged("it contradicts itself")))?;
    Ok((
        name,
        text::of(oddities.spread(cells)?, wanted.mark)?,
        oddities,
    ))
}

fn damaged(error: impl ToString) -> anyhow::Error {
    let error = error.to_string();
    match error.to_lowercase().contains("password") {
        true => anyhow!("the workbook has a password. Save it without one"),
        false => anyhow!(
            "it is a damaged workbook, or no xlsx, xls or ods ({}). If a spreadsheet opens it, save it as CSV",
            error.escape_debug()
        ),
    }
}

fn choose(file: &str, book: &mut Book, mut sheets: Vec<Sheet>, wanted: Wanted) -> Result<String> {
    sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    if let Some(name) = wanted.name {
        if let Some(sheet) = sheets
            .iter()
            .find(|sheet| folded(&sheet.name) == folded(name))
        {
            return Ok(sheet.name.clone());
        } else if !wanted.is_optional {
            bail!("it has no sheet {} among {}", quoted(name), listed(&sheets));
        }
    }
    // One that cannot be read says so if it is chosen.
    sheets.retain(|sheet| {
        !book
            .cells(&sheet.name, 1, &mut Oddities::default())
            .is_ok_and(|cells| cells.is_empty())
    });
    ensure!(!sheets.is_empty(), "no sheet has any rows");
    let shown = sheets
        .iter()
        .position(|sheet| sheet.visible == SheetVisible::Visible);
    let name = sheets.remove(shown.unwrap_or(0)).name;
    if !sheets.is_empty() {
        let (name, others) = (quoted(&name), listed(&sheets));
        console::note(format_args!(
            "{file}: the sheet {name} is read, and not {others}. --sheet names another"
        ));
    }
    Ok(name)
}

fn listed(sheets: &[Sheet]) -> String {
    let names: Vec<_> = sheets
        .iter()
        .take(30)
        .map(|sheet| quoted(&sheet.name))
        .collect();
    names.join(", ")
        + if names.len() < sheets.len() {
            ", ..."
        } else {
            ""
        }
}

impl<'a> Book<'a> {
    fn open(bytes: &'a [u8]) -> Result<(Self, Vec<Sheet>)> {
        let package = bytes
            .starts_with(b"PK")
            .then(|| size::check(bytes))
            .transpose()?;
        let book = match package {
            Some(Package::Xlsx) => {
                Self::Xlsx(Xlsx::new(Cursor::new(bytes)).map_err(damaged)?.into())
            }
            Some(Package::Ods) => {
                Self::Ods(Ods::new(Cursor::new(bytes)).map_err(damaged)?.into(), bytes)
            }
            None => {
                let mut options = XlsOptions::default();
                options.max_cells = (MOST_BYTES / CELL_BYTES) as usize;
                let book =
                    Xls::new_with_options(Cursor::new(bytes), options).map_err(
                        |error| match error {
                            calamine::XlsError::CellLimitExceeded { .. } => anyhow!(TOO_LARGE),
                            // Office encrypts an xlsx workbook into a file of the older kind.
                            _ => match Xlsx::new(Cursor::new(bytes)) {
                                Err(error @ calamine::XlsxError::Password) => damaged(error),
                                _ => damaged(error),
                            },
                        },
                    );
                Self::Xls(book?.into())
            }
        };
        let sheets = match &book {
            Self::Xlsx(book) => book.sheets_metadata().into(),
            Self::Xls(book) => book.sheets_metadata().into(),
            Self::Ods(book, _) => book.sheets_metadata().into(),
        };
        Ok((book, sheets))
    }

    /// All but the formulas of xlsx, which come with its cells. In xls, each has a value.
    fn oddities(&mut self, sheet: &str) -> Result<Oddities> {
        let merges = match self {
            Self::Xlsx(book) => book.merge_cells_by_sheet_name(sheet).map_err(damaged)?,
            Self::Xls(book) => book.merge_cells_by_sheet_name(sheet).map_err(damaged)?,
            Self::Ods(_, bytes) => return ods::oddities(bytes, sheet),
        };
        Ok(Oddities {
            merges,
            ..Oddities::default()
        })
    }

    /// The first cells that hold anything.
    fn cells(&mut self, sheet: &str, most: usize, oddities: &mut Oddities) -> Result<Vec<Cell>> {
        let (mut cells, mut text_bytes) = (Vec::new(), 0);
        let mut goes_on = |place, data| {
            if let Data::String(text) = &data {
                // Many cells may share one long text.
                text_bytes += text.len() as u64;
                ensure!(text_bytes <= MOST_BYTES, TOO_LARGE);
            }
            if data != Data::Empty && data != *"" {
                cells.push((place, data));
            }
            Ok(cells.len() < most)
        };
        let range: Range<Data> = match self {
            Self::Xlsx(book) => {
                let mut reader = book.worksheet_cells_reader(sheet).map_err(damaged)?;
                while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
                    if let (Some(formula), DataRef::Empty) = (cell.formula, &cell.value) {
                        oddities.formulas.insert(cell.pos, written(formula));
                    }
                    if !goes_on(cell.pos, cell.value.into())? {
                        break;
                    }
                }
                return Ok(cells);
            }
            Self::Xls(book) => book.worksheet_range(sheet).map_err(damaged)?,
            Self::Ods(book, _) => book.worksheet_range(sheet).map_err(damaged)?,
        };
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, data) in range.used_cells() {
            if !goes_on((top + row as u32, left + column as u32), data.clone())? {
                break;
            }
        }
        Ok(cells)
    }
}

/// A formula that is filled from another cell has no text of its own.
fn written(formula: XlsxFormulaMetadata) -> String {
    match formula {
        XlsxFormulaMetadata::Normal { formula } | XlsxFormulaMetadata::Shared { formula, .. } => {
            formula
        }
        _ => "...".into(),
    }
}
