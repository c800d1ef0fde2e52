//! Standard output, and files that are written whole or not at all.

use std::fs;
use std::io::{self, BufWriter, Stdout, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::NamedTempFile;

/// Where a command prints its results.
pub type Out<'a> = &'a mut (dyn Write + Send);

/// Standard output, with errors that say what failed.
pub struct Results(Stdout);

impl Results {
    pub fn buffered() -> BufWriter<Self> {
        BufWriter::with_capacity(64 << 10, Self(io::stdout()))
    }
}

impl Write for Results {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes).map_err(explain)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush().map_err(explain)
    }
}

fn explain(error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write the results: {error}"))
}

pub fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe
}

/// A file that appears, or changes, only once all of it is on the disk.
pub struct WholeFile {
    path: PathBuf,
}

impl WholeFile {
    /// Fails before the work is done if the folder cannot take the file.
    pub fn new(path: &Path) -> Result<Self> {
        // Replace what a symbolic link points to, not the link.
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let file = Self { path };
        file.draft().with_context(|| file.failure())?;
        Ok(file)
    }

    pub fn write(&self, content: &[u8]) -> Result<()> {
        let replace = || {
            let mut draft = self.draft()?;
            draft.as_file_mut().write_all(content)?;
            draft.as_file().sync_all()?;
            draft.persist(&self.path).map_err(|failed| failed.error)
        };
        replace().map(drop).with_context(|| self.failure())
    }

    fn draft(&self) -> io::Result<NamedTempFile> {
        let old = fs::metadata(&self.path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Err(io::Error::other("it is not a regular file"));
        }
        let folder = self.path.parent().unwrap_or(Path::new(""));
        // A file opened the usual way gets the usual permissions, not those of a private one.
        let draft = tempfile::Builder::new()
            .prefix(".zipseg")
            .make_in(folder, |path| fs::File::create_new(path))?;
        if let Some(old) = old {
            draft.as_file().set_permissions(old.permissions())?;
        }
        Ok(draft)
    }

    fn failure(&self) -> String {
        format!("cannot write {}", self.path.display())
    }
}
