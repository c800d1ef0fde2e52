//! Programs that must not compile. Each has a twin that does, and differs from it in one line.

/// The writer cannot be cloned.
///
/// ```compile_fail,E0599
/// let (mut writer, reader) = zipseg::shared(zipseg::Tree::<u32, String>::new());
/// let _second = writer.clone();
/// ```
///
/// ```
/// let (mut writer, reader) = zipseg::shared(zipseg::Tree::<u32, String>::new());
/// let _second = reader.clone();
/// ```
struct SecondWriter;

/// A transaction must end before the next begins.
///
/// ```compile_fail,E0499
/// let (mut writer, reader) = zipseg::shared(zipseg::Tree::<u32, String>::new());
/// let first = writer.begin();
/// (writer.begin().commit(), first.commit());
/// ```
///
/// ```
/// let (mut writer, reader) = zipseg::shared(zipseg::Tree::<u32, String>::new());
/// let first = writer.begin();
/// (first.commit(), writer.begin().commit());
/// ```
struct SecondTransaction;

/// A committed transaction cannot be edited.
///
/// ```compile_fail,E0382
/// let (mut writer, reader) = zipseg::shared(zipseg::Tree::<u32, String>::new());
/// let mut tx = writer.begin();
/// (tx.commit(), tx.clear());
/// ```
///
/// ```
/// let (mut writer, reader) = zipseg::shared(zipseg::Tree::<u32, String>::new());
/// let mut tx = writer.begin();
/// (tx.clear(), tx.commit());
/// ```
struct EditAfterCommit;

/// A snapshot cannot be edited.
///
/// ```compile_fail,E0596
/// let (mut writer, reader) = zipseg::shared(zipseg::Tree::<u32, String>::new());
/// let mut tree = reader.snapshot();
/// tree.clear();
/// ```
///
/// ```
/// let (mut writer, reader) = zipseg::shared(zipseg::Tree::<u32, String>::new());
/// let mut tree = reader.snapshot().tree().clone();
/// tree.clear();
/// ```
struct EditedSnapshot;

/// No borrow leaves `read` in its result.
///
/// ```compile_fail
/// let (mut writer, reader) = zipseg::shared(zipseg::Tree::<u32, String>::new());
/// reader.read(|tree| tree.stab(1).next().map(|entry| entry.value()));
/// ```
///
/// ```
/// let (mut writer, reader) = zipseg::shared(zipseg::Tree::<u32, String>::new());
/// reader.read(|tree| tree.stab(1).next().map(|entry| entry.value().clone()));
/// ```
struct ReturnedBorrow;

/// No borrow leaves `read` through a captured variable.
///
/// ```compile_fail,E0521
/// let (mut writer, reader) = zipseg::shared(zipseg::Tree::<u32, String>::new());
/// let mut kept = None;
/// reader.read(|snapshot| kept = Some(snapshot));
/// ```
///
/// ```
/// let (mut writer, reader) = zipseg::shared(zipseg::Tree::<u32, String>::new());
/// let mut kept = None;
/// reader.read(|snapshot| kept = Some(snapshot.clone()));
/// ```
struct CapturedBorrow;

/// Versions share their payloads, so a writer changes threads only if those are `Sync`.
///
/// ```compile_fail,E0277
/// type Payload = std::cell::Cell<u8>;
/// let (writer, _reader) = zipseg::shared(zipseg::Tree::<u32, Payload>::new());
/// std::thread::spawn(move || drop(writer));
/// ```
///
/// ```
/// type Payload = std::sync::atomic::AtomicU8;
/// let (writer, _reader) = zipseg::shared(zipseg::Tree::<u32, Payload>::new());
/// std::thread::spawn(move || drop(writer));
/// ```
struct SharedPayload;
