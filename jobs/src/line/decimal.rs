//! Arithmetic on ends as people wrote them: 0.1 and 0.2 make 0.3, and so reach an end of 0.3.

/// The shortest digits that read back as the value, and their power of ten.
fn digits(value: f64) -> Option<(i128, i32)> {
    let text = format!("{value:e}");
    let (mantissa, exponent) = text.split_once('e')?;
    let (integer, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let power = exponent.parse::<i32>().ok()? - fraction.len() as i32;
    Some(([integer, fraction].concat().parse().ok()?, power))
}

fn value(digits: i128, power: i32) -> Option<f64> {
    format!("{digits}e{power}").parse().ok()
}

/// The digits of a value with at most so many places, if they are few enough to be its shortest.
fn short_digits(value: f64, places: f64) -> Option<f64> {
    let digits = (value * places + 0.5f64.copysign(value)) as i64 as f64;
    (digits.abs() < 1e15 && digits / places == value).then_some(digits)
}

pub fn add(a: f64, b: f64) -> f64 {
    let short = |places| Some((short_digits(a, places)? + short_digits(b, places)?) / places);
    ([1e3, 1e6, 1e9, 1.0].into_iter().find_map(short)).unwrap_or_else(|| add_any(a, b))
}

fn add_any(a: f64, b: f64) -> f64 {
    let exact = || {
        let (a, b) = (digits(a)?, digits(b)?);
        let power = a.1.min(b.1);
        let scaled = |(digits, own): (i128, i32)| {
            digits.checked_mul(10i128.checked_pow(own.abs_diff(power))?)
        };
        value(scaled(a)?.checked_add(scaled(b)?)?, power)
    };
    exact().unwrap_or(a + b)
}

pub fn multiply(a: f64, times: i128) -> f64 {
    let exact = digits(a).and_then(|(digits, power)| value(digits.checked_mul(times)?, power));
    exact.unwrap_or(a * times as f64)
}

/// Moves the decimal point to the left.
pub fn shift(a: f64, places: u16) -> f64 {
    let moved = |(digits, power)| value(digits, power - i32::from(places));
    (places > 0)
        .then(|| digits(a).and_then(moved))
        .flatten()
        .unwrap_or(a)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_numbers_add_up_as_any_do() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let [a, b] = [(); 2]
                .map(|()| (rng.i64(..) >> rng.u32(8..64)) as f64 / 10f64.powi(rng.i32(0..12)));
            assert_eq!(add(a, b), add_any(a, b), "{a} + {b}");
        }
    }

    #[test]
    fn results_have_no_residue() {
        assert_eq!(
            [add(0.1, 0.2), add(0.3, -0.1), multiply(0.1, 3)],
            [0.3, 0.2, 0.3]
        );
        assert_eq!(add(1e300, 1e-300), 1e300);
        assert_eq!(add(f64::MAX, f64::MAX), f64::INFINITY);
    }
}
