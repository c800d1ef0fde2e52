//! From files to batches of rows, one way forward.
//!
//! `bytes` undoes compression and encoding, turns a workbook's sheet into text, and cuts the text into chunks of lines. For a table,
//! `records` splits those into cells. `genome` and `table` each make a plan of the columns once, and
//! by it turn chunks into `rows`, side by side, while `pipeline` keeps them in order. `open` puts the
//! stages together, and hides the format behind a `Source`.

pub mod bytes;
mod filter;
mod format;
mod genome;
mod needs;
pub mod open;
pub mod options;
pub mod pipeline;
mod records;
mod rows;
mod source;
mod table;

pub use self::needs::{Needs, Role, Text};
pub use self::open::{Asking, Inputs, open};
pub use self::options::{Options, QueryColumns};
pub use self::rows::{Batch, Seen, Strand, Texts, Weights, make_room_for};
pub use self::source::Source;
