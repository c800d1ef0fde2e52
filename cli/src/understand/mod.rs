//! What one cell of a table says, in the ways that people write it. Nothing here knows of files.

mod codes;
pub mod date;
pub mod date_format;
pub mod group;
pub mod length;
pub mod number;
pub mod numeral;
pub mod spelling;
pub mod text;
pub mod value;
pub mod words;
