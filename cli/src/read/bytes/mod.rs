//! The first stage: a file or a pipe, as chunks of whole lines.

pub mod decode;
mod foreign;
mod gzip;
pub mod lines;
pub mod stream;
mod unpack;
pub mod workbook;

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use anyhow::{Context, Result, bail};

use self::decode::Decoding;
use self::lines::{Chunk, Lines};
use self::workbook::{Oddities, Wanted};
use crate::messages::{console, quoted};

const CHUNK_BYTES: usize = 512 << 10;

pub struct Input {
    name: String,
    lines: Lines,
    /// The first chunk, read ahead so that the format can be told.
    head: Option<Chunk>,
    replay: Replay,
    pub decoding: Decoding,
    chunk_bytes: usize,
    bytes_read: Arc<AtomicU64>,
    /// Of a workbook's sheet.
    pub oddities: Option<Arc<Oddities>>,
}

/// Where a second pass gets its text.
enum Replay {
    Nowhere,
    Original(File),
    /// A temporary file with the text that has come through a pipe.
    Copy(File),
    /// Such a file, once it is whole.
    Copied(File),
}

impl Input {
    pub fn open(path: &Path, decoding: Decoding, sheet: Wanted) -> Result<Self> {
        if stream::is_standard_input(path) {
            return Self::new(
                "standard input".into(),
                io::stdin(),
                decoding,
                sheet,
                CHUNK_BYTES,
            );
        }
        let name = path.display().to_string();
        let file = File::open(path).with_context(|| format!("cannot open {name}"))?;
        let original = file
            .metadata()?
            .is_file()
            .then(|| file.try_clone())
            .transpose()?;
        let input = Self::new(name, file, decoding, sheet, CHUNK_BYTES)?;
        let replay = original
            .filter(|_| !input.is_sheet())
            .map_or(Replay::Nowhere, Replay::Original);
        Ok(Self { replay, ..input })
    }

    pub fn new(
        name: String,
        bytes: impl Read + Send + 'static,
        decoding: Decoding,
        sheet: Wanted,
        chunk_bytes: usize,
    ) -> Result<Self> {
        let (mut bytes, failed): (decode::Bytes, _) =
            (Box::new(bytes), || format!("cannot read {name}"));
        let start = unpack::read_start(&mut bytes, 8).with_context(failed)?;
        let is_workbook = workbook::starts(&start);
        let bytes = Box::new(io::Cursor::new(start).chain(bytes));
        if !is_workbook {
            return Self::of_text(name, bytes, decoding, chunk_bytes);
        }
        let (sheet, text, oddities) = workbook::read(&name, bytes, sheet).with_context(failed)?;
        let name = format!("{name}, sheet {}", quoted(sheet));
        let mut lines = Lines::new(Box::new(io::Cursor::new(text)), chunk_bytes);
        Ok(Self {
            head: lines.next_chunk(&name)?,
            name,
            lines,
            replay: Replay::Nowhere,
            decoding,
            chunk_bytes,
            bytes_read: Arc::default(),
            oddities: Some(oddities.into()),
        })
    }

    fn of_text(
        name: String,
        bytes: decode::Bytes,
        decoding: Decoding,
        chunk_bytes: usize,
    ) -> Result<Self> {
        let bytes_read = Arc::default();
        let bytes = Box::new(Counted(bytes, Arc::clone(&bytes_read)));
        let text = unpack::text(bytes, &decoding, &name);
        let mut text = text.with_context(|| format!("cannot read {name}"))?;

        // Before any line is cut, since JSON may be one endless line.
        let start = unpack::read_start(&mut text, 1024);
        let start = start.with_context(|| format!("cannot read {name}"))?;
        if let Some(advice) = foreign::textual(&start, &plain_name(&name)) {
            bail!("cannot read {name}: it is {advice}");
        }
        let mut lines = Lines::new(Box::new(io::Cursor::new(start).chain(text)), chunk_bytes);
        let head = lines.next_chunk(&name)?;
        Ok(Self {
            name,
            lines,
            head,
            replay: Replay::Nowhere,
            decoding,
            chunk_bytes,
            bytes_read,
            oddities: None,
        })
    }

    /// Whether the text was made of a workbook's sheet, with [`workbook::DELIMITER`] between its cells.
    pub fn is_sheet(&self) -> bool {
        self.oddities.is_some()
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The last part of the name before any `.gz`, in lower case.
    pub fn extension(&self) -> String {
        let name = plain_name(&self.name);
        name.rsplit_once('.').map_or("", |(_, last)| last).into()
    }

    /// The first lines, until they are read.
    pub fn head(&self) -> &[u8] {
        self.head.as_ref().map_or(&[], |chunk| &chunk.text)
    }

    fn size(&self) -> Option<u64> {
        match &self.replay {
            Replay::Nowhere => None,
            Replay::Original(file) | Replay::Copy(file) | Replay::Copied(file) => {
                file.metadata().ok().map(|m| m.len())
            }
        }
    }

    /// The file's size in chunks such as its first. A pipe or a compressed file has more.
    pub fn expected_batches(&self) -> usize {
        (self.size().unwrap_or(0)).div_ceil(self.chunk_bytes as u64) as usize
    }

    /// Gives what starts to show how much has been read.
    pub fn progress(&self, verb: &str) -> impl FnOnce() + Send + use<> {
        let size = self.size();
        // A long line would wrap, and could not be wiped.
        let name = Path::new(&self.name)
            .file_name()
            .unwrap_or_default()
            .to_string_lossy();
        let stage = format!("{verb} {name:.30}");
        move || console::stage(stage, size.filter(|&size| size > 0))
    }

    pub fn next_chunk(&mut self) -> Result<Option<Chunk>> {
        let chunk = match self.head.take() {
            Some(head) => Some(head),
            None => self.lines.next_chunk(&self.name)?,
        };
        if let (Replay::Copy(copy), Some(chunk)) = (&mut self.replay, &chunk) {
            copy.write_all(&chunk.text[..chunk.text.len() - usize::from(chunk.lacked_its_end)])
                .with_context(|| copy_failed(&self.name))?;
        }
        console::advance_to(self.bytes_read.load(Relaxed));
        Ok(chunk)
    }

    /// Runs `pass`, which reads to the end, and gives the input again from its start.
    pub fn replay_after(mut self, pass: impl FnOnce(&mut Self) -> Result<()>) -> Result<Self> {
        if let Replay::Nowhere = self.replay {
            let copy = tempfile::tempfile().with_context(|| copy_failed(&self.name))?;
            self.replay = Replay::Copy(copy);
        }
        pass(&mut self)?;
        let (mut file, is_text) = match self.replay {
            Replay::Original(file) => (file, false),
            Replay::Copy(file) | Replay::Copied(file) => (file, true),
            Replay::Nowhere => unreachable!("a copy was started above"),
        };
        let failed = || format!("cannot read {} again", self.name);
        file.rewind().with_context(failed)?;
        self.bytes_read.store(0, Relaxed);
        let mut text: decode::Bytes =
            Box::new(Counted(file.try_clone()?, Arc::clone(&self.bytes_read)));
        if !is_text {
            text = unpack::text(text, &self.decoding, &self.name).with_context(failed)?;
        }
        let lines = Lines::new(text, self.chunk_bytes);
        let replay = if is_text {
            Replay::Copied(file)
        } else {
            Replay::Original(file)
        };
        Ok(Self {
            lines,
            replay,
            ..self
        })
    }
}

fn plain_name(name: &str) -> String {
    name.to_ascii_lowercase()
        .trim_end_matches(".gz")
        .trim_end_matches(".bgz")
        .into()
}

fn copy_failed(name: &str) -> String {
    let folder = std::env::temp_dir();
    format!(
        "cannot keep a temporary copy of {name} in {}",
        folder.display()
    )
}

/// Counts the bytes that pass, for the progress bar.
struct Counted<R>(R, Arc<AtomicU64>);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1.fetch_add(count as u64, Relaxed);
        Ok(count)
    }
}
