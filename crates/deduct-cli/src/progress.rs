//! The progress bar, which shares a terminal with answers and messages.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use indicatif::{MultiProgress, ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Only this clock draws the bar, however fast the answers come.
const PERIOD: Duration = Duration::from_millis(200);

static BAR: Mutex<Option<Bar>> = Mutex::new(None);
static LINE: AtomicUsize = AtomicUsize::new(0);

/// Shows the bar on standard error until it is dropped.
pub struct Progress(());

impl Progress {
    /// `lines` is the length of the input, if that is known.
    pub fn show(lines: Option<usize>) -> Self {
        *lock() = Some(Bar::new(lines, ProgressDrawTarget::stderr()));
        let draw = || lock().as_mut().map(|bar| bar.draw(LINE.load(Ordering::Relaxed)));
        // If the thread cannot start, the work goes on without a bar.
        _ = thread::Builder::new().spawn(move || {
            while draw().is_some() {
                thread::sleep(PERIOD);
            }
        });
        Self(())
    }

    pub fn reach(&self, line: usize) {
        LINE.store(line, Ordering::Relaxed);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        lock().take().iter_mut().for_each(Bar::clear);
    }
}

/// Takes the bar off the terminal for `write`. The clock brings it back.
pub fn make_way<T>(write: impl FnOnce() -> T) -> T {
    let mut bar = lock();
    bar.iter_mut().for_each(Bar::clear);
    write()
}

fn lock() -> MutexGuard<'static, Option<Bar>> {
    BAR.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Bar {
    bar: ProgressBar,
    /// Unlike a bar alone, this can be cleared without being drawn again.
    area: MultiProgress,
    is_drawn: bool,
}

impl Bar {
    fn new(lines: Option<usize>, target: ProgressDrawTarget) -> Self {
        let template = match lines {
            Some(_) => "{wide_bar} line {pos} of {len}, {eta} left",
            None => "{spinner} line {pos}, {elapsed}",
        };
        let style =
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        let length = lines.map(|lines| lines as u64);
        let bar = ProgressBar::with_draw_target(length, ProgressDrawTarget::hidden());
        let area = MultiProgress::with_draw_target(target);
        Self { bar: area.add(bar.with_style(style)), area, is_drawn: false }
    }

    fn draw(&mut self, line: usize) {
        self.bar.update(|state| state.set_pos(line as u64));
        self.is_drawn = true;
    }

    fn clear(&mut self) {
        if std::mem::take(&mut self.is_drawn) {
            _ = self.area.clear();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io;
    use std::sync::Arc;

    use indicatif::TermLike;

    use super::*;

    /// Keeps what is written, with `|` at each flush.
    #[derive(Clone, Debug, Default)]
    struct Terminal(Arc<Mutex<String>>);

    impl TermLike for Terminal {
        fn width(&self) -> u16 {
            80
        }
        fn move_cursor_up(&self, _: usize) -> io::Result<()> {
            Ok(())
        }
        fn move_cursor_down(&self, _: usize) -> io::Result<()> {
            Ok(())
        }
        fn move_cursor_right(&self, _: usize) -> io::Result<()> {
            Ok(())
        }
        fn move_cursor_left(&self, _: usize) -> io::Result<()> {
            Ok(())
        }
        fn write_line(&self, text: &str) -> io::Result<()> {
            self.write_str(text)
        }
        fn write_str(&self, text: &str) -> io::Result<()> {
            self.0.lock().unwrap().push_str(text);
            Ok(())
        }
        fn clear_line(&self) -> io::Result<()> {
            self.write_str("<cleared>")
        }
        fn flush(&self) -> io::Result<()> {
            self.write_str("|")
        }
    }

    #[test]
    fn answers_clear_the_bar_once_and_never_draw_it() {
        let terminal = Terminal::default();
        let written = || std::mem::take(&mut *terminal.0.lock().unwrap());
        let mut bar =
            Bar::new(Some(5000), ProgressDrawTarget::term_like(Box::new(terminal.clone())));
        bar.draw(7);
        assert_eq!(written().matches("line 7 of 5000").count(), 1);
        *lock() = Some(bar);
        let progress = Progress(());
        for line in 8..=5000 {
            progress.reach(line);
            make_way(|| ());
        }
        assert_eq!(written(), "<cleared>|");
    }
}
