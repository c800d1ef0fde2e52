//! Runs the built command as a user would.

mod bed;
mod doubts;
mod export_ends;
mod export_rows;
mod genome_formats;
mod jobs;
mod live;
mod misreads;
mod oracles;
mod pipelines;
mod plot;
mod process;
mod random;
mod saved_tables;
mod tables;
mod workbooks;

use std::io::Write;
use std::process::{Command, Output, Stdio};
use std::{fs, thread};

use tempfile::TempDir;

/// A folder of input files, in which the command runs.
struct Folder(TempDir);

fn folder() -> Folder {
    Folder(TempDir::new().unwrap())
}

fn with(name: &str, content: impl AsRef<[u8]>) -> Folder {
    folder().and(name, content)
}

impl Folder {
    fn and(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.0.path().join(name), content).unwrap();
        self
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// `line` is split at its spaces. A `~` stands for a space within an argument.
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_zipseg"));
        command
            .args(line.split_whitespace().map(|word| word.replace('~', " ")))
            .current_dir(&self.0);
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    fn run(&self, line: &str) -> Outcome {
        self.pipe("", line)
    }

    fn pipe(&self, input: impl AsRef<[u8]>, line: &str) -> Outcome {
        let mut child = self.command(line).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
        thread::scope(|scope| {
            // The command may refuse its input before it has read all of it.
            scope.spawn(move || stdin.write_all(input).ok());
            child.wait_with_output().unwrap().into()
        })
    }
}

struct Outcome {
    status: Option<i32>,
    out: String,
    err: String,
}

impl From<Output> for Outcome {
    fn from(output: Output) -> Self {
        let [out, err] =
            [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
        Self {
            status: output.status.code(),
            out,
            err,
        }
    }
}

impl Outcome {
    /// Succeeds with this output and no message.
    #[track_caller]
    fn prints(self, expected: &str) {
        assert_eq!(self.err, "");
        self.ends(0, &[]).shows(expected);
    }

    /// Succeeds with this output and one warning that holds the words.
    #[track_caller]
    fn warns(self, expected: &str, words: &[&str]) {
        assert_eq!(self.err.lines().count(), 1, "{}", self.err);
        self.ends(0, words).shows(expected);
    }

    #[track_caller]
    fn refuses(self, words: &[&str]) {
        self.ends(1, words);
    }

    #[track_caller]
    fn rejects_usage(self, words: &[&str]) {
        self.ends(2, words).shows("");
    }

    #[track_caller]
    fn ends(self, status: i32, words: &[&str]) -> Self {
        assert_eq!(self.status, Some(status), "{}", self.err);
        for word in words {
            assert!(self.err.contains(word), "no {word:?} in: {}", self.err);
        }
        self
    }

    #[track_caller]
    fn shows(self, expected: &str) {
        // The first difference says more than megabytes of both.
        let mut pairs = self
            .out
            .split_inclusive('\n')
            .zip(expected.split_inclusive('\n'));
        assert_eq!(pairs.find(|(got, want)| got != want), None);
        assert_eq!(self.out.lines().count(), expected.lines().count());
    }
}

/// Runs a command on a table called a.csv.
fn on_table(content: impl AsRef<[u8]>, command: &str, flags: &str) -> Outcome {
    with("a.csv", content).run(&format!("{command} a.csv {flags}"))
}

/// What `peak` and `profile` print for a table without groups.
fn sums(rows: &str) -> String {
    format!("start,end,sum\n{rows}\n")
}

fn gzip(text: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(text.as_ref()).unwrap();
    encoder.finish().unwrap()
}

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}
