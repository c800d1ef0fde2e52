//! Firewall rules over address ranges. A reload takes effect at once, or not at all.
//!
//! Run it with `cargo run --example firewall`. It only looks addresses up, and opens no socket.

use std::error::Error;
use std::net::{IpAddr, Ipv4Addr};
use std::thread;
use std::time::Duration;

use zipseg::{Tree, Writer};

const DAY: &str = "\
deny  192.0.2.64   192.0.2.127
allow 192.0.2.0    192.0.2.255";

const NIGHT: &str = "\
allow 192.0.2.0    192.0.2.63
allow 198.51.100.0 198.51.100.255
allow 2001:db8::   2001:db8::ffff";

const BROKEN: &str = "\
allow 203.0.113.0  203.0.113.255
deny  192.0.2.9    192.0.2.2";

const OFFICE: Ipv4Addr = Ipv4Addr::new(192, 0, 2, 10);
const LAB: Ipv4Addr = Ipv4Addr::new(192, 0, 2, 200);
const BACKUP: Ipv4Addr = Ipv4Addr::new(198, 51, 100, 7);

/// Whether each rule allows. An earlier line weighs more.
type Rules = Tree<IpAddr, bool, i32>;

/// The first rule that matches decides. With none, the address is denied.
fn allows(rules: &Rules, address: impl Into<IpAddr>) -> bool {
    rules
        .heaviest_at(address.into())
        .is_some_and(|rule| *rule.value())
}

fn reload(writer: &mut Writer<IpAddr, bool, i32>, text: &str) -> Result<u64, Box<dyn Error>> {
    let mut tx = writer.begin();
    tx.clear();
    for (line, words) in (1_i32..).zip(text.lines()) {
        let words: Vec<&str> = words.split_whitespace().collect();
        let [action @ ("allow" | "deny"), first, last] = words[..] else {
            return Err(format!("line {line}: expected allow or deny, and two addresses").into());
        };
        tx.insert_weighted(
            first.parse::<IpAddr>()?..=last.parse()?,
            -line,
            action == "allow",
        )
        .map_err(|error| format!("line {line}: {error}"))?;
    }
    Ok(tx.commit())
}

fn main() -> Result<(), Box<dyn Error>> {
    let (mut writer, reader) = zipseg::shared(Tree::new());
    let packets = reader.clone();
    let filter = thread::spawn(move || {
        packets
            .wait_for(1, Duration::MAX)
            .expect("the first rules come");
        for _ in 0..100_000 {
            let [office, lab, backup] =
                packets.read(|rules| [OFFICE, LAB, BACKUP].map(|address| allows(rules, address)));
            // Both sets of rules agree on this, and an empty or mixed one would not.
            assert!(office && lab != backup);
        }
    });
    while !filter.is_finished() {
        reload(&mut writer, NIGHT)?;
        reload(&mut writer, DAY)?;
    }
    filter.join().map_err(|_| "a lookup saw half a reload")?;

    let refused = reload(&mut writer, BROKEN).expect_err("its second range is inverted");
    let rules = reader.snapshot();
    println!(
        "no lookup saw half a reload in {} versions",
        rules.version()
    );
    println!("kept the old rules after a bad file: {refused}");
    assert!(allows(&rules, LAB));
    assert!(!allows(&rules, Ipv4Addr::new(192, 0, 2, 100)));
    assert!(!allows(&rules, Ipv4Addr::new(203, 0, 113, 1)));
    Ok(())
}
