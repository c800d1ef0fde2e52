//! Keys that fit no vector lane, beside the same intervals on `i64`.

use std::collections::VecDeque;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::ops::Range;
use std::time::{Duration, SystemTime};

use zipseg::{Key, Tree};
use zipseg_benches::{Harness, Runner, Shape, Span, Table, Workload, judged, rounded, timed};

use super::asking;

const SIZES: [usize; 2] = [30_000, 300_000];
const COUNT_TARGET: f64 = 0.7;

type Runners = fn(&'static str, &Workload) -> [Runner<'static>; 3];

fn milliseconds(key: i64) -> i64 {
    1_700_000_000_000 + 1_001 * key
}

fn version_4(key: i64) -> IpAddr {
    Ipv4Addr::from_bits(64 * key as u32).into()
}

fn version_6(key: i64) -> IpAddr {
    Ipv6Addr::from_bits(0x2001 << 112 | (key as u128) << 80).into()
}

#[rustfmt::skip]
const TYPES: [(&str, Runners); 7] = [
    ("`jiff::Timestamp`", |name, work| runners(name, work, |key| jiff::Timestamp::from_millisecond(milliseconds(key)).expect("it is in range"))),
    ("`chrono::DateTime<Utc>`", |name, work| runners(name, work, |key| chrono::DateTime::from_timestamp_millis(milliseconds(key)).expect("it is in range"))),
    ("`SystemTime`", |name, work| runners(name, work, |key| SystemTime::UNIX_EPOCH + Duration::from_millis(milliseconds(key) as u64))),
    ("`IpAddr`, version 4", |name, work| runners(name, work, version_4)),
    ("`IpAddr`, version 6", |name, work| runners(name, work, version_6)),
    ("`IpAddr`, half of each", |name, work| {
        let middle = 50 * work.spans.len() as i64;
        runners(name, work, |key| if key < middle { version_4(key) } else { version_6(key) })
    }),
    ("`i128`", |name, work| runners(name, work, |key| (1 << 100) + 1_000_000_007 * i128::from(key))),
];

pub fn table(harness: &mut Harness) -> Table {
    let works = ["`count_at`", "`stab`", "Remove and insert"];
    let mut table = Table::new(&["Key", "Intervals"], works);
    for size in harness.sizes(&SIZES) {
        let workload = Workload::generate(Shape::Short, size);
        for (name, wide) in TYPES {
            let pairs = wide("wide", &workload)
                .into_iter()
                .zip(runners("i64", &workload, |key| key));
            let cells = pairs.enumerate().map(|(work, pair)| {
                let title = format!("{}, {name}, {size}", works[work]);
                let ratio = harness
                    .race(&title, <[_; 2]>::from(pair).into())
                    .ratio("i64", "wide");
                judged(ratio, work > 0 || ratio >= COUNT_TARGET)
            });
            table.push(&[name, &rounded(size as f64)], cells);
        }
    }
    table
}

fn runners<K: Key>(
    name: &'static str,
    workload: &Workload,
    key: impl Fn(i64) -> K,
) -> [Runner<'static>; 3] {
    let range = |span: &Span| key(span.start)..key(span.end);
    let grown = || {
        let mut tree = Tree::with_seed(1);
        let insert = |span: &Span| tree.insert(range(span), span.id).expect("it holds a key");
        (VecDeque::from_iter(workload.spans.iter().map(insert)), tree)
    };
    let points = Vec::from_iter(workload.points.iter().map(|&point| key(point)));
    let (counted, (mut handles, mut edited)) = (grown().1, grown());
    let stabbed = counted.clone();

    let spares: Vec<Range<K>> = workload.spares.iter().map(range).collect();
    let mut turns = (0..spares.len()).cycle();
    let mut edit = move |tree: &mut Tree<K, u32>, count: u64| {
        for turn in turns.by_ref().take(count as usize) {
            tree.remove(handles.pop_front().expect("some are held"));
            handles.extend(tree.insert(spares[turn].clone(), 0));
        }
    };
    edit(&mut edited, 1_000);
    let counts = points[..1_000]
        .iter()
        .map(|&point| edited.count_at(point) as i64)
        .collect();
    [
        asking(name, points.clone(), move |&point| {
            counted.count_at(point) as i64
        }),
        asking(name, points, move |&point| {
            stabbed.stab(point).map(|hit| i64::from(*hit.value())).sum()
        }),
        Runner::new(name, counts, move |count| {
            timed(|| edit(&mut edited, count))
        }),
    ]
}
