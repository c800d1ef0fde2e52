//! Freeing by grace periods. All trees share one epoch, so no other test may be reading meanwhile.

use std::cell::RefCell;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;

use zipseg::{Reader, Tree, Writer};

type Token = Arc<()>;

static TURN: Mutex<()> = Mutex::new(());

/// Far more than a grace period takes.
const MANY: usize = 50;

/// Commits a version with one payload of its own, and returns that.
fn commit(writer: &mut Writer<u32, Token>) -> Token {
    let (token, mut tx) = (Token::default(), writer.begin());
    tx.clear();
    tx.insert(.., Arc::clone(&token)).unwrap();
    tx.commit();
    token
}

fn commit_many(writer: &mut Writer<u32, Token>, commits: usize) {
    (0..commits).for_each(|_| drop(commit(writer)));
}

fn is_freed(token: &Token) -> bool {
    Arc::strong_count(token) == 1
}

/// A read that tells when it is inside, and stays until its sender is dropped.
struct Stay(Reader<u32, Token>, Sender<()>, Receiver<()>);

impl Drop for Stay {
    fn drop(&mut self) {
        self.0.read(|_| {
            self.1.send(()).unwrap();
            self.2.recv().unwrap_err();
        });
    }
}

/// Has `run` drop a `Stay` on another thread. Returns once that reads, with a way to end it.
fn enter(reader: &Reader<u32, Token>, run: fn(Stay)) -> impl FnOnce() + use<> {
    let ((entered, await_entry), (stay, await_release)) = (mpsc::channel(), mpsc::channel());
    let read = Stay(reader.clone(), entered, await_release);
    let thread = thread::spawn(move || run(read));
    await_entry.recv().unwrap();
    move || {
        drop(stay);
        thread.join().unwrap();
    }
}

#[test]
fn commits_free_a_long_read_version_after_every_grace_period() {
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    let (mut writer, reader) = zipseg::shared(Tree::new());
    for round in 0..4 {
        let (token, leave) = (commit(&mut writer), enter(&reader, drop));
        commit_many(&mut writer, MANY);
        leave();
        assert!(
            !is_freed(&token),
            "the reader freed its version in round {round}"
        );
        commit_many(&mut writer, MANY);
        assert!(
            is_freed(&token),
            "no commit freed the version of round {round}"
        );
    }
}

/// The second read starts during the first one's grace period, which may end in spite of it.
#[test]
fn a_grace_period_frees_no_version_that_was_queued_after_it_began() {
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    for (before, between) in (0..4).flat_map(|before| (0..4).map(move |between| (before, between)))
    {
        let (mut writer, reader) = zipseg::shared(Tree::new());
        let leave_first = enter(&reader, drop);
        commit_many(&mut writer, 2 + before);
        let (token, leave_second) = (commit(&mut writer), enter(&reader, drop));
        commit_many(&mut writer, between);
        leave_first();
        commit_many(&mut writer, MANY);
        leave_second();
        assert!(!is_freed(&token), "a reader freed a version");
        commit_many(&mut writer, MANY);
        assert!(is_freed(&token));
    }
}

#[test]
fn a_read_from_the_destructor_of_a_thread_local_frees_nothing() {
    thread_local! {
        static LAST_WORDS: RefCell<Option<Stay>> = const { RefCell::new(None) };
    }
    // Destructors run in the order of first use or in its reverse, so one of these two comes after
    // that of the state which a read sets up.
    let orders: [fn(Stay); 2] = [
        |stay| {
            let reader = stay.0.clone();
            LAST_WORDS.set(Some(stay));
            reader.read(|_| ());
        },
        |stay| {
            stay.0.read(|_| ());
            LAST_WORDS.set(Some(stay));
        },
    ];
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    for order in orders {
        let (mut writer, reader) = zipseg::shared(Tree::new());
        let (token, leave) = (commit(&mut writer), enter(&reader, order));
        commit_many(&mut writer, MANY);
        leave();
        assert!(!is_freed(&token), "a reader freed a version");
    }
}
