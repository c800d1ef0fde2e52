//! Float sums against big integers, which count in units of the smallest subnormal.

use std::ops::Range;

use fastrand::Rng;
use num_bigint::{BigInt, Sign};
use zipseg::{Handle, Segment, Tree};

use super::oracle::{Oracle, stretches};

type FloatTree = Tree<f64, u32, f64>;

const KEYS: usize = 48;
const FRACTION_BITS: u64 = 52;
const SMALLEST: f64 = f64::from_bits(1);

fn exact(value: f64) -> BigInt {
    let bits = value.abs().to_bits();
    let (exponent, fraction) = (bits >> FRACTION_BITS, bits % (1 << FRACTION_BITS));
    let size = match exponent {
        0 => BigInt::from(fraction),
        _ => BigInt::from(fraction + (1 << FRACTION_BITS)) << (exponent - 1),
    };
    if value < 0.0 { -size } else { size }
}

/// Rounds to nearest, and ties to even.
fn rounded(sum: &BigInt) -> f64 {
    let size = sum.magnitude();
    let dropped = size.bits().saturating_sub(FRACTION_BITS + 1);
    let kept = u64::try_from(size >> dropped).unwrap();
    let half_or_more = dropped > 0 && size.bit(dropped - 1);
    let tie = half_or_more && size.trailing_zeros() == Some(dropped - 1);
    let round_up = half_or_more && (!tie || kept % 2 == 1);
    // The leading bit of `kept` carries into the exponent, which is where it belongs.
    let bits = (dropped << FRACTION_BITS) + kept + u64::from(round_up);
    let size = f64::from_bits(bits.min(f64::INFINITY.to_bits()));
    if sum.sign() == Sign::Minus {
        -size
    } else {
        size
    }
}

fn any_finite(rng: &mut Rng) -> f64 {
    f64::from_bits(rng.u64(..f64::INFINITY.to_bits()))
}

fn with_any_sign(size: f64, rng: &mut Rng) -> f64 {
    if rng.bool() { size } else { -size }
}

fn floats(range: &Range<u8>) -> Range<f64> {
    range.start.into()..range.end.into()
}

struct Ledger {
    tree: FloatTree,
    live: Vec<(Handle<f64>, Range<u8>, f64)>,
    sums: Vec<BigInt>,
}

impl Ledger {
    fn insert(&mut self, range: Range<u8>, weight: f64) {
        let handle = self
            .tree
            .insert_weighted(floats(&range), weight, 0)
            .unwrap();
        self.add(range.clone(), weight);
        self.live.push((handle, range, weight));
    }

    fn remove_any(&mut self, rng: &mut Rng) {
        let (handle, range, weight) = self.live.swap_remove(rng.usize(..self.live.len()));
        self.tree.remove(handle).unwrap();
        self.add(range, -weight);
    }

    fn add(&mut self, range: Range<u8>, weight: f64) {
        let weight = exact(weight);
        range.for_each(|key| self.sums[usize::from(key)] += &weight);
    }

    fn compare(&self, tree: &FloatTree, rng: &mut Rng) {
        assert_eq!(tree.validate(), Ok(()));
        let points = Vec::from_iter((0..=KEYS).map(|key| key as f64));
        let batch = tree.par_sum_at(&points);
        for (key, sum) in self.sums.iter().enumerate() {
            let expected = rounded(sum);
            for found in [tree.sum_at(points[key]), batch[key]] {
                assert_eq!(
                    found.to_bits(),
                    expected.to_bits(),
                    "at {key}: {found:e}, not {expected:e}"
                );
            }
        }
        assert_eq!(tree.max_sum(), rounded(self.sums.iter().max().unwrap()));
        for _ in 0..6 {
            let range = any_range(rng);
            self.compare_extremes(tree, floats(&range));
            self.compare_fit(tree, range, rng);
        }
    }

    fn compare_extremes(&self, tree: &FloatTree, range: Range<f64>) {
        let keys = Oracle::new((0..=u8::MAX).map(f64::from));
        let found = |step: Segment<f64, f64>| (keys.span(&step.interval), step.sum);
        let steps = stretches(keys.span(&range), |key| &self.sums[key]);
        let expected = |(span, sum): &(Range<usize>, &BigInt)| (span.clone(), rounded(sum));

        let profile: Vec<_> = tree.profile(range.clone()).map(found).collect();
        assert_eq!(profile, steps.iter().map(expected).collect::<Vec<_>>());
        let peak = steps.iter().rev().max_by_key(|step| step.1).map(expected);
        assert_eq!(
            tree.max_sum_in(range.clone()),
            peak.as_ref().map(|peak| peak.1)
        );
        assert_eq!(tree.peak_in(range.clone()).map(found), peak);
        let trough = steps.iter().min_by_key(|step| step.1).map(expected);
        assert_eq!(
            tree.min_sum_in(range.clone()),
            trough.as_ref().map(|trough| trough.1)
        );
        assert_eq!(tree.trough_in(range).map(found), trough);
    }

    fn compare_fit(&self, tree: &FloatTree, within: Range<u8>, rng: &mut Rng) {
        let limit = rounded(&self.sums[rng.usize(..KEYS)]).clamp(f64::MIN, f64::MAX);
        let length = rng.u8(1..4);
        let expected = within.clone().find(|&start| {
            start + length <= within.end
                && (start..start + length).all(|key| rounded(&self.sums[usize::from(key)]) <= limit)
        });
        let found = tree.first_fit(floats(&within), length.into(), limit);
        assert_eq!(found, expected.map(f64::from));
    }
}

fn any_range(rng: &mut Rng) -> Range<u8> {
    let start = rng.u8(..KEYS as u8);
    let longest = if rng.bool() { 4 } else { KEYS as u8 };
    start..(start + rng.u8(1..=longest)).min(KEYS as u8)
}

/// Grows and empties trees whose weights have the sizes that `draw` gives.
fn churn(draw: fn(&mut Rng) -> f64) {
    for (seed, size) in [6, 6, 6, 6, 20, 20, 150, 1_500].into_iter().enumerate() {
        let rng = &mut Rng::with_seed(seed as u64);
        let mut ledger = Ledger {
            tree: Tree::with_seed(seed as u64),
            live: Vec::new(),
            sums: vec![BigInt::ZERO; KEYS + 1],
        };
        for step in 0..2 * size {
            let earlier = rng.choice(&ledger.live).map(|item| item.2);
            match (earlier, rng.u8(..4)) {
                (Some(_), 0) => ledger.remove_any(rng),
                (Some(weight), 1) => ledger.insert(any_range(rng), -weight),
                _ => ledger.insert(any_range(rng), with_any_sign(draw(rng), rng)),
            }
            if step % (size / 6) == 0 {
                ledger.compare(&ledger.tree, rng);
            }
        }
        let items = ledger
            .live
            .iter()
            .map(|(_, range, weight)| (floats(range), *weight, 0));
        ledger.compare(&Tree::from_weighted_with_seed(1, items).unwrap(), rng);
        while !ledger.live.is_empty() {
            ledger.remove_any(rng);
            if ledger.live.len().is_multiple_of(size / 6) {
                ledger.compare(&ledger.tree, rng);
            }
        }
    }
}

fn sum_of(weights: &[f64]) -> f64 {
    let items = weights.iter().map(|&weight| (0.0..1.0, weight, 0));
    FloatTree::from_weighted(items).unwrap().sum_at(0.0)
}

#[test]
fn the_model_rounds_as_the_processor_adds() {
    let rng = &mut Rng::with_seed(0);
    for _ in 0..20_000 {
        let a = with_any_sign(any_finite(rng), rng);
        let b = with_any_sign(a * rng.f64() / 2f64.powi(rng.i32(0..60)), rng);
        assert_eq!(rounded(&(exact(a) + exact(b))), a + b);
    }
}

#[test]
fn decimal_weights() {
    churn(|rng| f64::from(rng.u16(..1_000)) / 100.0);
}

#[test]
fn weights_of_every_size() {
    churn(any_finite);
}

#[test]
fn weights_a_few_words_apart() {
    churn(|rng| (1.0 + rng.f64()) * 2f64.powi(rng.i32(-100..100)));
}

#[test]
fn subnormal_weights() {
    churn(|rng| f64::from_bits(rng.u64(..1 << 54) >> rng.u8(..54)));
}

#[test]
fn weights_whose_sums_overflow() {
    churn(|rng| [f64::MAX, f64::MAX * rng.f64(), 2f64.powi(970), SMALLEST][rng.usize(..4)]);
}

#[test]
fn powers_of_two_that_tie_and_borrow() {
    churn(|rng| 2f64.powi([0, 1, -52, -53, -54, -63, -64, -127, -128, -700, 64][rng.usize(..11)]));
}

#[test]
fn ties_go_to_even_unless_anything_tips_them() {
    let half = f64::EPSILON / 2.0;
    let odd = 1f64.next_up();
    assert_eq!(sum_of(&[1.0, half]), 1.0);
    assert_eq!(sum_of(&[1.0, half, SMALLEST]), odd);
    assert_eq!(sum_of(&[odd, half]), odd.next_up());
    assert_eq!(sum_of(&[odd, half, -SMALLEST]), odd);
    assert_eq!(sum_of(&[-1.0, -half, -SMALLEST]), -odd);
}

#[test]
fn a_sum_is_infinite_only_if_it_rounds_to_that() {
    let half_step = 2f64.powi(970);
    assert_eq!(sum_of(&[f64::MAX, half_step]), f64::INFINITY);
    assert_eq!(sum_of(&[f64::MAX, half_step, -SMALLEST]), f64::MAX);
    assert_eq!(sum_of(&[f64::MIN, f64::MIN]), f64::NEG_INFINITY);
    assert_eq!(sum_of(&[f64::MAX, f64::MAX, f64::MIN]), f64::MAX);
    assert_eq!(sum_of(&[f64::MAX, SMALLEST, f64::MIN]), SMALLEST);
}

#[test]
fn removed_weights_leave_no_residue() {
    let mut tree = FloatTree::new();
    let first = tree.insert_weighted(0.0..2.0, 0.1, 0).unwrap();
    let second = tree.insert_weighted(1.0..3.0, 0.2, 0).unwrap();
    assert_eq!(
        [0.0, 1.0, 2.0, 3.0].map(|key| tree.sum_at(key)),
        [0.1, 0.1 + 0.2, 0.2, 0.0]
    );
    tree.remove(first);
    tree.remove(second);
    assert!((0..=u8::MAX).all(|key| tree.sum_at(key.into()) == 0.0));
    assert_eq!((tree.max_sum(), tree.peak().sum), (0.0, 0.0));
}

#[test]
fn a_small_weight_outlives_a_large_one() {
    for (large, small) in [(1e18, 1.0), (1e-6, 1e-240)] {
        let mut tree = FloatTree::new();
        let handle = tree.insert_weighted(0.0..5.0, large, 0).unwrap();
        tree.insert_weighted(0.0..5.0, small, 0).unwrap();
        tree.remove(handle);
        assert_eq!((tree.sum_at(2.0), tree.max_sum()), (small, small));
    }
}

#[test]
fn sums_are_compared_with_one_another_before_rounding_and_with_a_limit_after() {
    let tree = FloatTree::from_weighted([(0.0..9.0, 1.0, 0), (4.0..6.0, 1e-200, 0)]).unwrap();
    assert_eq!(tree.peak().interval.to_string(), "[4.0, 6.0)");
    assert_eq!(tree.peak().sum, 1.0);
    assert_eq!(tree.profile(0.0..9.0).count(), 3);
    assert_eq!(tree.first_fit(2.0..9.0, 3.0, 1.0), Some(2.0));
}

#[test]
fn infinite_limits_allow_everything_or_nothing() {
    let tree =
        FloatTree::from_weighted([(0.0..9.0, f64::MAX, 0), (0.0..9.0, f64::MAX, 0)]).unwrap();
    assert_eq!(tree.first_fit(0.0..20.0, 3.0, f64::INFINITY), Some(0.0));
    assert_eq!(tree.first_fit(0.0..20.0, 3.0, f64::MAX), Some(9.0));
    assert_eq!(tree.first_fit(0.0..20.0, 3.0, f64::NEG_INFINITY), None);
    assert_eq!(tree.first_fit(0.0..20.0, 3.0, f64::NAN), None);
}

#[test]
fn weights_that_are_not_finite_are_refused() {
    for weight in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        let mut tree = FloatTree::new();
        let inserted = tree.insert_weighted(0.0..1.0, weight, 0);
        let built = FloatTree::from_weighted([(0.0..1.0, weight, 0)]);
        for error in [inserted.unwrap_err(), built.unwrap_err()] {
            assert_eq!(error.kind(), zipseg::ErrorKind::InvalidWeight);
            assert!(error.to_string().contains(&weight.to_string()), "{error}");
        }
        assert!(tree.is_empty());
    }
}
