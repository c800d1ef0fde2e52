//! Intervals that hang together.

use std::iter;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rayon::prelude::*;

use super::covered::take_part;
use crate::line::{Axis, Length, Span};
use crate::order::{Intervals, Item};

/// How far apart neighbours in one island may be.
#[derive(Clone, Copy)]
pub enum Apart {
    /// What lies between them is no longer than this.
    Gap(Length),
    /// They are points, which differ by this at most.
    Points(Length),
}

impl Intervals {
    /// The stretch of each island of a group, and its items.
    fn islands(&self, group: usize, apart: Apart) -> impl Iterator<Item = (Span, &[Item])> + Send {
        let (mut rest, axis) = (self.of(group), self.axis);
        let take = move |rest: &mut &[Item]| match apart {
            Apart::Gap(_) => take_part(rest),
            Apart::Points(_) => rest.split_off_first().map(|item| item.span),
        };
        let is_near =
            move |before: Span, next: Span| match (apart, before.borders()[1], next.borders()[0]) {
                // Decimals take long to subtract.
                (Apart::Gap(Length::ZERO), end, start) => !axis.is_countable() && end >= start,
                (Apart::Gap(most), ..) => axis.distance(before, next) <= most,
                (Apart::Points(most), last, next) => {
                    Length::between(last, next, axis == Axis::Decimal) <= most
                }
            };
        iter::from_fn(move || {
            let all = rest;
            let mut joined = take(&mut rest)?;
            while rest.first().is_some_and(|next| is_near(joined, next.span)) {
                joined = Span::new(joined.start(), take(&mut rest)?.end());
            }
            Some((joined, &all[..all.len() - rest.len()]))
        })
    }

    /// The covered stretches of a group, joined where they are near.
    pub fn merge(&self, group: usize, apart: Apart) -> impl Iterator<Item = Span> + Send {
        self.islands(group, apart).map(|(span, _)| span)
    }

    /// For each of so many rows, the number of the stretch of [`merge`](Self::merge) that holds it, from
    /// 0 over all groups. A row without an item has `u32::MAX`.
    pub fn clusters(&self, apart: Apart, rows: usize) -> Vec<u32> {
        let groups = || (0..self.group_count()).into_par_iter();
        let mut firsts: Vec<u32> = groups()
            .map(|group| self.islands(group, apart).count() as u32)
            .collect();
        firsts
            .iter_mut()
            .fold(0, |first, count| first + std::mem::replace(count, first));
        let clusters: Vec<_> = (0..rows)
            .into_par_iter()
            .map(|_| AtomicU32::new(u32::MAX))
            .collect();
        groups().for_each(|group| {
            for ((_, items), number) in self.islands(group, apart).zip(firsts[group]..) {
                (items.iter()).for_each(|item| clusters[item.row as usize].store(number, Relaxed));
            }
        });
        clusters.into_iter().map(AtomicU32::into_inner).collect()
    }
}
