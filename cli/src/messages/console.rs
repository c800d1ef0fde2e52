//! Everything that goes to standard error: messages, and progress if it is a terminal.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::{LazyLock, Once};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// A run that ends sooner shows no progress.
const PATIENCE: Duration = Duration::from_millis(300);
const REDRAW: Duration = Duration::from_millis(100);

static BAR: LazyLock<ProgressBar> = LazyLock::new(ProgressBar::hidden);

/// Starts a stage of the work, which has `total` steps if that is known.
pub fn stage(name: String, total: Option<u64>) {
    static SHOW: Once = Once::new();
    if !io::stderr().is_terminal() || BAR.is_finished() {
        return;
    }
    let template = match total {
        Some(_) => "{prefix} [{bar:24}] {percent:>3}% {wide_msg}",
        None => "{prefix} {spinner} {elapsed}",
    };
    let style = ProgressStyle::with_template(template).expect("the template is valid");
    BAR.set_style(style.progress_chars("=> ").tick_chars("|/-\\ "));
    BAR.set_prefix(name);
    BAR.set_position(0);
    BAR.set_length(total.unwrap_or(0));
    SHOW.call_once(|| {
        thread::spawn(|| {
            thread::sleep(PATIENCE);
            BAR.set_draw_target(ProgressDrawTarget::stderr());
            BAR.enable_steady_tick(REDRAW);
        });
    });
}

pub fn advance_to(step: u64) {
    BAR.set_position(step);
}

/// Sets the text beside the bar.
pub fn remark(text: String) {
    BAR.set_message(text);
}

pub fn end_progress() {
    BAR.finish_and_clear();
}

/// Ends the progress if results are about to appear on the screen, where the two would mix.
pub fn make_way_for_results() {
    if io::stdout().is_terminal() {
        end_progress();
    }
}

pub fn warn(message: impl Display) {
    tell("warning", message);
}

pub fn note(message: impl Display) {
    tell("note", message);
}

pub fn tell(kind: &str, message: impl Display) {
    // If standard error is gone, there is nobody left to tell.
    let _ = BAR.suspend(|| writeln!(io::stderr(), "zipseg: {kind}: {message}"));
}
