//! The watches of a key-value store. Clients come and go on one thread, while others look up whom to
//! tell of each change.

use std::thread;
use std::time::Duration;

use zipseg::{Error, Handle, Tree, Writer};

type Client = u32;
type Watches = Tree<Vec<u8>, Client>;

const CLIENTS: Client = 300;
const AUDITOR: Client = Client::MAX;

/// Watches every key that starts with `folder` and a slash. The byte after the slash is `0`.
fn watch_folder(
    watches: &mut Watches,
    folder: &str,
    client: Client,
) -> Result<Handle<Vec<u8>>, Error> {
    watches.insert(
        format!("{folder}/").into_bytes()..format!("{folder}0").into_bytes(),
        client,
    )
}

fn watch_key(watches: &mut Watches, key: &str, client: Client) -> Result<Handle<Vec<u8>>, Error> {
    watches.insert(Vec::from(key)..=Vec::from(key), client)
}

/// The key is only borrowed, so a look-up copies nothing.
fn clients_of<'a>(watches: &'a Watches, key: &'a str) -> impl Iterator<Item = Client> + 'a {
    watches.stab(key.as_bytes()).map(|watch| *watch.value())
}

/// Each client watches its own job, and takes over the watch on the leader from the one before it.
fn serve_clients(
    writer: &mut Writer<Vec<u8>, Client>,
    mut leader: Handle<Vec<u8>>,
) -> Result<(), Error> {
    for client in 1..=CLIENTS {
        let mut tx = writer.begin();
        watch_key(&mut tx, &format!("/jobs/{client}"), client)?;
        tx.remove(leader);
        leader = watch_key(&mut tx, "/leader", client)?;
        tx.commit();
    }
    Ok(())
}

fn main() -> Result<(), Error> {
    let mut watches = Watches::new();
    watch_folder(&mut watches, "/jobs", AUDITOR)?;
    let leader = watch_key(&mut watches, "/leader", 0)?;
    let (mut writer, reader) = zipseg::shared(watches);

    thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| {
                // No reader waits, and none sees the leader unwatched in the middle of a transaction.
                while reader.wait_for(CLIENTS.into(), Duration::ZERO).is_none() {
                    assert_eq!(
                        reader.read(|watches| clients_of(watches, "/leader").count()),
                        1
                    );
                }
            });
        }
        serve_clients(&mut writer, leader).expect("each range holds a key");
    });

    let watches = reader.snapshot();
    for key in ["/jobs/42", "/jobs/new", "/leader", "/jobsite"] {
        let name = |client| match client {
            AUDITOR => "the auditor".to_owned(),
            _ => format!("client {client}"),
        };
        println!(
            "{key} is watched by {:?}",
            Vec::from_iter(clients_of(&watches, key).map(name))
        );
    }
    let folder = &b"/jobs/"[..]..&b"/jobs0"[..];
    println!(
        "deleting all jobs tells {} clients",
        watches.count_overlapping(folder)
    );
    Ok(())
}
