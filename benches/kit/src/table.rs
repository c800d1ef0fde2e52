//! Markdown tables, and the figures in them.

use std::fmt;

pub struct Table {
    /// This many columns at the left hold text. The rest hold figures.
    labels: usize,
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(labels: &[&str], figures: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let mut table = Self {
            labels: labels.len(),
            rows: Vec::new(),
        };
        table.push(labels, figures);
        table
    }

    pub fn push(&mut self, labels: &[&str], figures: impl IntoIterator<Item = impl Into<String>>) {
        let labels = labels.iter().map(|label| label.to_string());
        let figures = figures.into_iter().map(Into::into);
        self.rows.push(labels.chain(figures).collect());
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let width = |column: usize| {
            let cells = self.rows.iter().map(|row| row[column].chars().count());
            cells.fold(3, usize::max)
        };
        let widths: Vec<_> = (0..self.rows[0].len()).map(width).collect();
        let rule = (widths.iter().enumerate())
            .map(|(column, width)| {
                "-".repeat(width - 1) + if column < self.labels { "-" } else { ":" }
            })
            .collect();
        for row in [&self.rows[0], &rule].into_iter().chain(&self.rows[1..]) {
            for (column, (cell, &width)) in row.iter().zip(&widths).enumerate() {
                if column < self.labels {
                    write!(f, "| {cell:width$} ")?;
                } else {
                    write!(f, "| {cell:>width$} ")?;
                }
            }
            writeln!(f, "|")?;
        }
        Ok(())
    }
}

/// About three significant digits, with thousands set apart.
pub fn rounded(value: f64) -> String {
    match value {
        ..0.1 => format!("{value:.3}"),
        ..10.0 => format!("{value:.2}"),
        ..100.0 => format!("{value:.1}"),
        _ => {
            let mut digits = format!("{value:.0}");
            for place in (1..=digits.len().saturating_sub(3)).rev().step_by(3) {
                digits.insert(place, ',');
            }
            digits
        }
    }
}

pub fn nanoseconds(time: f64) -> String {
    let (scale, unit) = match time {
        ..1e3 => (1.0, "ns"),
        ..1e6 => (1e3, "µs"),
        ..1e9 => (1e6, "ms"),
        _ => (1e9, "s"),
    };
    format!("{} {unit}", rounded(time / scale))
}

/// A size as `10^6`, or in full if it is no such power.
pub fn power_of_ten(size: usize) -> String {
    match size.ilog10() {
        power if 10usize.pow(power) == size => format!("10^{power}"),
        _ => rounded(size as f64),
    }
}

/// A figure, in bold if it misses its target.
pub fn judged(figure: f64, is_met: bool) -> String {
    let mark = if is_met { "" } else { "**" };
    format!("{mark}{}{mark}", rounded(figure))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_are_short() {
        let figures = [0.0123, 1.234, 12.34, 123.4, 1234.0, 123_456.0, 1_234_567.0];
        let expected = [
            "0.012",
            "1.23",
            "12.3",
            "123",
            "1,234",
            "123,456",
            "1,234,567",
        ];
        assert_eq!(figures.map(rounded), expected);
        assert_eq!(nanoseconds(2_500_000.0), "2.50 ms");
    }
}
