//! A booking calendar for a pool of rooms, which serves availability while it is written to.
//!
//! Run it with `cargo run --example calendar`.

use std::error::Error;
use std::ops::Range;
use std::thread;

use zipseg::{Reader, Tree, Writer};

const ROOMS: usize = 3;
/// Keys are quarters of an hour.
const WEEK: Range<u32> = 0..7 * 96;
const HOUR: u32 = 4;
const REQUESTS: u32 = 2_000;

/// Books both sittings of a course, or neither.
fn book(
    writer: &mut Writer<u32, u32, ()>,
    course: u32,
    starts: [u32; 2],
) -> Result<bool, zipseg::Error> {
    let mut tx = writer.begin();
    for start in starts {
        let sitting = start..start + HOUR;
        tx.insert(sitting.clone(), course)?;
        if tx.max_sum_in(sitting) > Some(ROOMS) {
            return Ok(false); // Dropping the transaction takes back both sittings.
        }
    }
    tx.commit();
    Ok(true)
}

fn first_free_hour(calendar: &Tree<u32, u32>, from: u32) -> Option<u32> {
    calendar.first_slot(from..WEEK.end, HOUR, (), ROOMS)
}

/// Answers enquiries. Each sees one version of the calendar, and never waits for a booking.
fn serve(reader: &Reader<u32, u32, ()>) {
    for from in WEEK.cycle().take(20_000) {
        reader.read(|calendar| {
            assert!(calendar.max_sum() <= ROOMS, "overbooked");
            assert!(calendar.len().is_multiple_of(2), "half a course is booked");
            if let Some(start) = first_free_hour(calendar, from) {
                assert!((start..start + HOUR).all(|time| calendar.count_at(time) < ROOMS));
            }
        });
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let (mut writer, reader) = zipseg::shared(Tree::new());
    let mut rng = fastrand::Rng::with_seed(7);
    let mut booked = 0;
    thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| serve(&reader));
        }
        for course in 0..REQUESTS {
            let starts = [(); 2].map(|()| rng.u32(..=WEEK.end - HOUR));
            booked += usize::from(book(&mut writer, course, starts)?);
        }
        Ok::<_, zipseg::Error>(())
    })?;

    let calendar = reader.snapshot();
    println!("booked {booked} of {REQUESTS} courses in {ROOMS} rooms");
    match first_free_hour(&calendar, WEEK.start) {
        Some(start) => println!("the first free hour starts at quarter {start}"),
        None => println!("no hour is free"),
    }
    let in_use = calendar.mean_sum_in(WEEK).ok_or("the week has no length")?;
    println!("on average {in_use:.1} rooms are in use");
    assert_eq!(calendar.len(), 2 * booked);
    assert_eq!(calendar.version(), booked as u64);
    Ok(())
}
