//! Floats as strings, and strings that look like them.

pub(super) const ESCAPE: char = '\'';

/// The shortest decimal that parses back to `value`. Those that are no decimals get a sign, so
/// that no field or variant has the same name.
pub(super) fn f64_text(value: f64) -> String {
    let sign = if value.is_sign_negative() { '-' } else { '+' };
    if value.is_finite() {
        format!("{value:?}")
    } else {
        format!("{sign}{}", value.abs())
    }
}

/// Every float is read as an `f64`. Narrowing that rounds a second time, and in the rare case
/// that this changes the short decimal, the long one is written.
pub(super) fn f32_text(value: f32) -> String {
    let short = format!("{value:?}").parse::<f64>().ok();
    let short = short.filter(|&short| short as f32 == value);
    f64_text(short.unwrap_or(value.into()))
}

/// The float that `text` stands for: a number with a point or an exponent, or a signed name.
pub(super) fn parse_float(text: &str) -> Option<f64> {
    let marked = text.contains(['.', 'e']) || matches!(text, "+inf" | "-inf" | "+NaN" | "-NaN");
    marked.then(|| text.parse().ok()).flatten()
}

pub(super) fn needs_escape(text: &str) -> bool {
    parse_float(text.trim_start_matches(ESCAPE)).is_some()
}

pub(super) fn unescape(text: &str) -> &str {
    let rest = text.strip_prefix(ESCAPE);
    rest.filter(|rest| needs_escape(rest)).unwrap_or(text)
}
