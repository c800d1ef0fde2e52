use std::fmt::{self, Debug, Display};

/// The most intervals that a tree holds. Counts then fit 32 bits, and no integer sum can overflow.
pub(crate) const MAX_LEN: usize = i32::MAX as usize;

/// Why an edit was refused. The tree is as it was before.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    item: Option<u32>,
    message: Box<str>,
}

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The range holds no key, as with `5..5`.
    Empty,
    /// The range ends below its start, as with `9..2`.
    Inverted,
    /// An end is NaN.
    InvalidKey,
    /// The weight is NaN or infinite.
    InvalidWeight,
    /// The tree does not hold the handle's interval.
    NotFound,
    /// The tree would hold more than 2³¹ − 1 intervals.
    Full,
}

impl Error {
    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The index, from 0, of the item that a bulk build refused.
    pub fn index(&self) -> Option<usize> {
        self.item.map(|item| item as usize)
    }

    #[cold]
    fn new(kind: ErrorKind, message: fmt::Arguments<'_>) -> Self {
        Self {
            kind,
            item: None,
            message: message.to_string().into(),
        }
    }

    pub(crate) fn at_item(self, index: usize) -> Self {
        Self {
            item: u32::try_from(index).ok(),
            ..self
        }
    }

    pub(crate) fn empty(range: &dyn Display) -> Self {
        Self::new(
            ErrorKind::Empty,
            format_args!("the interval {range} holds no key"),
        )
    }

    pub(crate) fn empty_at(range: &dyn Display, key: &dyn Debug) -> Self {
        let hint = format_args!("for that key alone, write {key:?}..={key:?}");
        Self::new(
            ErrorKind::Empty,
            format_args!("the interval {range} holds no key; {hint}"),
        )
    }

    pub(crate) fn inverted(range: &dyn Display) -> Self {
        Self::new(
            ErrorKind::Inverted,
            format_args!("the interval {range} ends below its start"),
        )
    }

    pub(crate) fn invalid_key(range: &dyn Display) -> Self {
        let cause = "has an end that cannot be ordered, such as NaN";
        Self::new(
            ErrorKind::InvalidKey,
            format_args!("the interval {range} {cause}"),
        )
    }

    pub(crate) fn invalid_weight(weight: &dyn Debug) -> Self {
        Self::new(
            ErrorKind::InvalidWeight,
            format_args!("the weight {weight:?} is not finite"),
        )
    }

    pub(crate) fn not_found(range: &dyn Display) -> Self {
        let cause = "it was removed or moved, or it belongs to another tree";
        Self::new(
            ErrorKind::NotFound,
            format_args!("the handle for {range} finds nothing: {cause}"),
        )
    }

    pub(crate) fn full() -> Self {
        Self::new(
            ErrorKind::Full,
            format_args!("a tree holds at most {MAX_LEN} intervals"),
        )
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(index) = self.item {
            write!(f, "item {index}: ")?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
