//! `nearest`: the interval that is closest to each query.

use anyhow::Result;
use zipseg_jobs::{Item, Nearest};

use crate::args::{Queries, Ties};
use crate::ask::Join;
use crate::print::Out;
use crate::read::Needs;

pub fn run(args: &Queries, ties: Ties, out: Out) -> Result<()> {
    let mut join = Join::load(args, Needs::text())?;
    let (rows, width) = (join.take_texts(), join.width);
    let columns = [&join.columns[..], b",distance"].concat();
    join.run(Nearest::new, &columns, out, |neighbours, mut reply| {
        let Some(neighbours) = neighbours else {
            return reply.line().absent(width + 1).end();
        };
        let mut print = |item: Item| {
            let line = reply.line().text(rows.get(item.row as usize));
            line.length(Some(neighbours.distance)).end()
        };
        match ties {
            Ties::First => print(neighbours.first),
            Ties::All => neighbours.all().try_for_each(print),
        }
    })
}
