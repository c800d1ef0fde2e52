//! Checks the values of flags.

use std::path::PathBuf;
use std::time::Duration;

use crate::understand::number::Number;

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .parse()
        .ok()
        .and_then(|n| Duration::try_from_secs_f64(n).ok());
    seconds
        .filter(|time| !time.is_zero())
        .ok_or("expected a number above 0")
}

pub fn svg_path(text: &str) -> Result<PathBuf, &'static str> {
    let is_svg = text.to_ascii_lowercase().ends_with(".svg");
    is_svg
        .then(|| text.into())
        .ok_or("the plot is an SVG image, so its name must end in .svg")
}

pub fn fraction(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|share| (0.0..=1.0).contains(share))
        .ok_or("expected a fraction from 0 to 1, such as 0.5")
}

pub fn capacity(text: &str) -> Result<Number, &'static str> {
    Number::parse(text)
        .filter(|number| number.to_f64() >= 0.0)
        .ok_or("expected a number that is not negative")
}

pub fn need(text: &str) -> Result<Number, &'static str> {
    match capacity(text)? {
        Number::Whole(whole) if i64::try_from(whole).is_err() => {
            Err("it does not fit in a signed 64-bit integer")
        }
        need => Ok(need),
    }
}
