//! Writes the answers: as `lines` of cells in some `style`, or as a `plot`.

pub mod keys;
mod lines;
mod output;
pub mod plot;
mod style;
mod time;

pub use self::lines::{Line, Lines, MOST_BUFFERED};
pub use self::output::{Out, Results, is_closed_pipe};
pub use self::style::Style;
