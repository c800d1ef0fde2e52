//! One answer through `Reader::read`, beside a map behind an `RwLock`.

use std::collections::{BTreeMap, BTreeSet};
use std::net::Ipv4Addr;
use std::sync::RwLock;

use fastrand::Rng;
use prefix_trie::PrefixMap;
use zipseg::Tree;
use zipseg_benches::{Harness, Runner, Table, Times};

use crate::{cells, whole};

const POINTS: usize = 200_000;
const CHECKED: usize = 2_000;

pub fn table(harness: &mut Harness) -> Table {
    type Race = fn(&mut Harness, usize) -> Times;
    let rows: [(_, Race, &[_], &[_]); 2] = [
        (
            ["The one range at a key", "`BTreeMap`"],
            ranges,
            &[16, 1_000, 100_000],
            &[0.8, 1.2, 1.3],
        ),
        (
            ["The longest IPv4 prefix", "prefix-trie"],
            prefixes,
            &[1_000, 300_000],
            &[0.6, 1.0],
        ),
    ];
    let mut table = Table::new(
        &["Work", "Against", "Intervals"],
        ["Time", "Ratio", "Target"],
    );
    for ([work, peer], race, sizes, targets) in rows {
        for (size, &target) in harness.sizes(sizes).into_iter().zip(targets) {
            let times = race(harness, size);
            let figures = cells(times.of("ours"), times.ratio("peer", "ours"), Some(target));
            table.push(&[work, peer, &whole(size)], figures);
        }
    }
    table
}

/// The ranges do not overlap, and one key in ten lies between them.
fn ranges(harness: &mut Harness, size: usize) -> Times {
    let (mut rng, mut keys) = (Rng::with_seed(1), 0);
    let range = |_| {
        let start = keys + rng.u64(..1_000);
        keys = start + rng.u64(1..9_000);
        start..keys
    };
    let mut ranges = Vec::from_iter((0..size).map(range));
    rng.shuffle(&mut ranges);
    let points = Vec::from_iter((0..POINTS).map(|_| rng.u64(..keys)));

    let (mut tree, mut map) = (Tree::with_seed(1), BTreeMap::new());
    (ranges.iter().zip(0..)).for_each(|(range, id)| _ = tree.insert(range.clone(), id));
    (ranges.iter().zip(0..)).for_each(|(range, id)| _ = map.insert(range.start, (range.end, id)));
    let ((_writer, reader), map) = (zipseg::shared(tree), RwLock::new(map));
    let ours = |key| reader.read(|map| map.stab(key).next().map_or(-1, |hit| *hit.value()));
    let theirs = |key| {
        let map = map.read().expect("nothing panics");
        let last = map.range(..=key).next_back();
        last.filter(|(_, (end, _))| key < *end)
            .map_or(-1, |(_, &(_, id))| id)
    };
    let runners = vec![
        Runner::asking("ours", &points, CHECKED, ours),
        Runner::asking("peer", &points, CHECKED, theirs),
    ];
    harness.race(&format!("ranges, {size}"), runners)
}

/// As in the Internet's table, most prefixes have 24 bits, and half lie within another. Each address has a route.
fn prefixes(harness: &mut Harness, size: usize) -> Times {
    let (mut rng, mut seen, mut routes) = (Rng::with_seed(1), BTreeSet::new(), vec![(0, 0)]);
    let within = |rng: &mut Rng, (network, bits): (u32, u8)| network | rng.u32(..) >> bits;
    while routes.len() < size {
        let bits = match rng.u16(..1_000) {
            0 => rng.u8(8..16),
            1..80 => rng.u8(16..20),
            80..400 => rng.u8(20..24),
            _ => 24,
        };
        let outer = routes[rng.usize(..routes.len()) * usize::from(rng.bool())];
        let route = (within(&mut rng, outer) & !(u32::MAX >> bits), bits);
        routes.extend(seen.insert(route).then_some(route));
    }
    let address = |_| {
        let route = routes[rng.usize(..size)];
        within(&mut rng, route)
    };
    let points = Vec::from_iter((0..POINTS).map(address));

    let item = |(&(network, bits), id): (&(u32, u8), i64)| {
        let [first, last] = [network, network | u32::MAX >> bits].map(Ipv4Addr::from_bits);
        (first..=last, bits, id)
    };
    let tree = Tree::from_weighted_with_seed(1, routes.iter().zip(0..).map(item));
    let (_writer, reader) = zipseg::shared(tree.expect("each holds a key"));
    let trie = RwLock::new(PrefixMap::from_iter(routes.iter().copied().zip(0..)));
    let ours = |address: u32| {
        reader.read(|table| {
            table
                .heaviest_at(address.into())
                .map_or(-1, |it| *it.value())
        })
    };
    let theirs = |address| {
        let trie = trie.read().expect("nothing panics");
        trie.get_lpm(&(address, 32)).map_or(-1, |(_, &id)| id)
    };
    let runners = vec![
        Runner::asking("ours", &points, CHECKED, ours),
        Runner::asking("peer", &points, CHECKED, theirs),
    ];
    harness.race(&format!("prefixes, {size}"), runners)
}
