//! Sentences, one a line, read as they arrive.

use std::collections::VecDeque;
use std::fmt;
use std::io::Read;
use std::path::PathBuf;

use encoding_rs::{Decoder, UTF_8, WINDOWS_1252};

use crate::Diagnostic;
use crate::gzip::{Unpacked, read_head};
use crate::neighbours::identify_bytes;
use crate::source::{LEGACY_NOTICE, compose, is_mostly_utf8, marked_encoding};

/// The longest line that is kept. It is far more than the longest sentence that can be parsed.
const MAX_LINE_BYTES: usize = 16 << 20;

/// Reads lines from a file or a stream, in whichever way they were saved: UTF-8, UTF-16 or
/// Windows-1252, with any line ends, and compressed with gzip or not. Accents are composed, as they
/// are in grammars.
///
/// A line that cannot be decoded is an error of its own, and the lines after it are still read.
pub struct Lines<R> {
    input: Unpacked<R>,
    path: PathBuf,
    state: State,
    /// Bytes that are read but not yet split into lines. UTF-16 is in UTF-8 by now.
    pending: VecDeque<u8>,
    after_return: bool,
    number: usize,
    noticed: bool,
}

enum State {
    Start,
    Bytes,
    Utf16(Decoder),
    End,
}

/// One line of input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    number: usize,
    text: String,
    warning: Option<Diagnostic>,
}

impl Line {
    /// The line's number, counted from 1.
    pub fn number(&self) -> usize {
        self.number
    }

    /// The text, without its line end.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// On the first line whose encoding had to be guessed, a warning that says so.
    pub fn warning(&self) -> Option<&Diagnostic> {
        self.warning.as_ref()
    }
}

impl<R: Read> Lines<R> {
    /// Reads from `input`. Diagnostics call it `path`.
    pub fn new(input: R, path: impl Into<PathBuf>) -> Self {
        Self {
            input: Unpacked::new(input),
            path: path.into(),
            state: State::Start,
            pending: VecDeque::new(),
            after_return: false,
            number: 0,
            noticed: false,
        }
    }

    /// An error at the byte `offset` of one of these lines.
    pub fn error(&self, line: &Line, offset: usize, cause: impl Into<String>) -> Diagnostic {
        Diagnostic::error(
            &self.path,
            line.number,
            line.text.split_at(line.text.floor_char_boundary(offset)),
            cause.into(),
        )
    }

    /// Adds to `pending`, or reaches the end.
    fn fill(&mut self) -> Result<(), String> {
        let mut buffer = [0; 1 << 13];
        let is_start = matches!(self.state, State::Start);
        // The first few bytes tell the encoding, but a short line that someone types must not wait.
        let enough = |head: &[u8]| !is_start || head.len() >= 8 || head.ends_with(b"\n");
        let bytes = read_head(&mut self.input, &mut buffer, enough)
            .map_err(|error| format!("cannot read: {error}"))?;
        let length = bytes.len();
        if is_start {
            if let Some(advice) = identify_bytes(bytes) {
                return Err(advice.into());
            }
            let encoding = marked_encoding(bytes)?.filter(|&encoding| encoding != UTF_8);
            self.state =
                encoding.map_or(State::Bytes, |encoding| State::Utf16(encoding.new_decoder()));
        }
        if let State::Utf16(decoder) = &mut self.state {
            let mut text = String::with_capacity(2 * length + 16);
            _ = decoder.decode_to_string(bytes, &mut text, length == 0);
            // A damaged character becomes a byte that no encoding below accepts.
            self.pending.extend(text.replace('\u{fffd}', "\0").bytes());
        } else {
            self.pending.extend(bytes);
        }
        if length == 0 {
            self.state = State::End;
        }
        Ok(())
    }

    fn next_bytes(&mut self) -> Result<Option<Vec<u8>>, String> {
        let mut line = Vec::new();
        loop {
            while let Some(byte) = self.pending.pop_front() {
                match (byte, std::mem::replace(&mut self.after_return, byte == b'\r')) {
                    (b'\n', true) => {}
                    (b'\n' | b'\r', _) => return Ok(Some(line)),
                    _ if line.len() > MAX_LINE_BYTES => {}
                    _ => line.push(byte),
                }
            }
            if let State::End = self.state {
                return Ok((!line.is_empty()).then_some(line));
            }
            self.fill().inspect_err(|_| self.state = State::End)?;
        }
    }

    fn decode(&mut self, bytes: &[u8]) -> Result<Line, Diagnostic> {
        // Files that were joined have a byte-order mark in the middle.
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let at = |offset: usize, message: &str| {
            let (before, after) = (
                String::from_utf8_lossy(&bytes[..offset]),
                String::from_utf8_lossy(&bytes[offset..]),
            );
            Diagnostic::error(&self.path, self.number, (&before, &after), message.into())
        };
        if bytes.len() > MAX_LINE_BYTES {
            return Err(at(0, "the line is longer than 16 MiB"));
        }
        if let Some(offset) = bytes.iter().position(|&byte| byte == 0) {
            return Err(at(offset, "the bytes here are not text"));
        }
        let (text, warning): (String, _) = match str::from_utf8(bytes) {
            Ok(text) => (text.into(), None),
            Err(error) if is_mostly_utf8(bytes) => {
                return Err(at(
                    error.valid_up_to(),
                    "the line mixes UTF-8 with another encoding here",
                ));
            }
            Err(error) => {
                let warning =
                    (!self.noticed).then(|| at(error.valid_up_to(), LEGACY_NOTICE).into_warning());
                (WINDOWS_1252.decode_without_bom_handling(bytes).0.into(), warning)
            }
        };
        self.noticed |= warning.is_some();
        Ok(Line { number: self.number, text: compose(text), warning })
    }
}

impl<R: Read> Iterator for Lines<R> {
    type Item = Result<Line, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        self.number += 1;
        let bytes = self.next_bytes().transpose()?;
        Some(
            bytes
                .map_err(|cause| Diagnostic::error(&self.path, self.number, ("", ""), cause))
                .and_then(|bytes| self.decode(&bytes)),
        )
    }
}

impl<R> fmt::Debug for Lines<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lines")
            .field("path", &self.path)
            .field("number", &self.number)
            .finish_non_exhaustive()
    }
}
