//! Files as text: the one place where bytes are decoded and spellings made uniform.

use std::cell::OnceCell;
use std::io::Read;
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::Diagnostic;
use crate::neighbours::identify_bytes;

/// The largest file that is read whole.
const MAX_FILE_BYTES: u64 = 1 << 30;

pub(crate) const LEGACY_NOTICE: &str = "this is not UTF-8, so it is read as Windows-1252 (Latin-1); if that is wrong, save it as UTF-8";

/// A file's text, in NFC and with `\n` as its only line end.
pub(crate) struct Source {
    pub(crate) path: PathBuf,
    pub(crate) text: String,
    /// Says that the encoding was a guess, or is not the declared one.
    pub(crate) notice: Option<Diagnostic>,
    line_starts: OnceCell<Vec<usize>>,
}

impl Source {
    pub(crate) fn from_text(path: &Path, text: &str) -> Self {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let text = if text.contains('\r') {
            text.replace("\r\n", "\n").replace('\r', "\n")
        } else {
            text.into()
        };
        Self { path: path.into(), text: compose(text), notice: None, line_starts: OnceCell::new() }
    }

    pub(crate) fn read(path: &Path) -> Result<Self, Diagnostic> {
        let mut bytes = Vec::new();
        let read = std::fs::File::open(path)
            .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes));
        match read {
            Err(error) => Err(Diagnostic::of_file(path, format!("cannot read the file: {error}"))),
            Ok(length) if length as u64 > MAX_FILE_BYTES => {
                Err(Diagnostic::of_file(path, "the file is larger than 1 GiB"))
            }
            Ok(_) => Self::decode(path, &bytes),
        }
    }

    fn decode(path: &Path, bytes: &[u8]) -> Result<Self, Diagnostic> {
        if let Some(advice) = identify_bytes(bytes) {
            return Err(Diagnostic::of_file(path, advice));
        }
        let at_end = |text: &str, message: &str| {
            let source = Self::from_text(path, text);
            source.error(source.text.len(), message)
        };
        let utf8 = str::from_utf8(bytes).ok();
        // A declaration often outlives the encoding that it names, so valid UTF-8 comes first.
        let declared = || {
            encoding_named(declaration(bytes)?).filter(|&encoding| match encoding == ISO_2022_JP {
                true => bytes.contains(&0x1b),
                false => encoding.is_ascii_compatible() && encoding != UTF_8 && utf8.is_none(),
            })
        };
        if let Some(encoding) =
            marked_encoding(bytes).map_err(|cause| at_end("", cause))?.or_else(declared)
        {
            let (text, _, damaged) = encoding.decode(bytes);
            return match text.find('\u{fffd}').filter(|_| damaged) {
                Some(offset) => Err(at_end(
                    &text[..offset],
                    &format!("the bytes here are not {}", encoding.name()),
                )),
                None => Ok(Self::from_text(path, &text).checking_declaration(encoding)),
            };
        }
        if let Some(text) = utf8 {
            Ok(Self::from_text(path, text).checking_declaration(UTF_8))
        } else if is_mostly_utf8(bytes) {
            Err(at_end(
                bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid()),
                "the file mixes UTF-8 with another encoding here; save all of it as UTF-8",
            ))
        } else {
            let source = Self::from_text(path, &WINDOWS_1252.decode_without_bom_handling(bytes).0);
            let first = source.text.find(|c: char| !c.is_ascii()).unwrap_or(0);
            let notice = Some(source.error(first, LEGACY_NOTICE).into_warning());
            Ok(Self { notice, ..source }.checking_declaration(WINDOWS_1252))
        }
    }

    /// Warns if the text declares another encoding than the one `used`, and that may matter.
    fn checking_declaration(self, used: &'static Encoding) -> Self {
        let Some(label) = declaration(self.text.as_bytes()) else { return self };
        let is_utf16 = |encoding| encoding == UTF_16LE || encoding == UTF_16BE;
        let why = match encoding_named(label) {
            None => "the declared one is unknown",
            Some(declared) if declared == used || (is_utf16(declared) && is_utf16(used)) => {
                return self;
            }
            Some(_) if self.text.is_ascii() => return self,
            Some(_) if used == WINDOWS_1252 => "its bytes do not fit the declaration",
            Some(_) => "that is what its bytes look like",
        };
        let message = format!(
            "the file declares the encoding `{label}`, but is read as {}, since {why}; \
             save it as UTF-8, and declare that",
            used.name()
        );
        Self { notice: Some(self.error(self.offset(label), message).into_warning()), ..self }
    }

    /// An error at this byte of the text.
    pub(crate) fn error(&self, offset: usize, message: impl Into<String>) -> Diagnostic {
        let starts = self.line_starts.get_or_init(|| {
            [0].into_iter().chain(self.text.match_indices('\n').map(|(at, _)| at + 1)).collect()
        });
        let offset = self.text.floor_char_boundary(offset);
        let line = starts.partition_point(|&start| start <= offset);
        let end = starts.get(line).map_or(self.text.len(), |next| next - 1);
        Diagnostic::error(
            &self.path,
            line,
            (&self.text[starts[line - 1]..offset], &self.text[offset..end]),
            message.into(),
        )
    }

    /// Where `part`, a slice of the text, begins.
    pub(crate) fn offset(&self, part: &str) -> usize {
        (part.as_ptr() as usize).saturating_sub(self.text.as_ptr() as usize).min(self.text.len())
    }
}

/// Composes accents (Unicode's NFC), as the readers do, so that equal words have equal bytes. Use it on
/// a sentence that does not come from [`Lines`](crate::Lines).
pub fn compose(text: impl Into<String>) -> String {
    let text = text.into();
    // Nothing composes across lines, and most lines need no look at their letters.
    let is_composed =
        text.is_ascii() || text.split('\n').all(|line| line.is_ascii() || is_nfc(line));
    if is_composed { text } else { text.nfc().collect() }
}

/// The encoding that the first bytes show: by a byte-order mark, or by the zeros of UTF-16.
pub(crate) fn marked_encoding(bytes: &[u8]) -> Result<Option<&'static Encoding>, &'static str> {
    if matches!(
        bytes,
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] | [_, 0, 0, 0, ..] | [0, 0, 0, _, ..]
    ) {
        return Err("this is UTF-32, or not text; save it as UTF-8");
    }
    let head = &bytes[..bytes.len().min(64)];
    let zeros = |parity| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    Ok(match (Encoding::for_bom(bytes), zeros(0), zeros(1)) {
        (Some((encoding, _)), ..) => Some(encoding),
        (None, 0, odd) if 8 * odd > head.len() => Some(UTF_16LE),
        (None, even, 0) if 8 * even > head.len() => Some(UTF_16BE),
        _ => None,
    })
}

/// The name of the encoding in an XML declaration.
fn declaration(bytes: &[u8]) -> Option<&str> {
    let head = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, value) = str::from_utf8(head).ok()?.split_once("encoding")?;
    value.split(['"', '\'']).nth(1)
}

/// Python writes names such as `latin-1` and `euc_kr`, which no standard has.
fn encoding_named(label: &str) -> Option<&'static Encoding> {
    let spellings = [label.into(), label.replace('_', "-"), label.replace(['_', '-'], "")];
    spellings.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
}

/// Whether bytes that are not all UTF-8 have more well-formed accented letters than faults. Text
/// in a code page forms such letters only by accident.
pub(crate) fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut letters, mut faults) = (0, 0);
    let mut rest = bytes;
    while let Err(fault) = str::from_utf8(rest) {
        let (valid, invalid) = rest.split_at(fault.valid_up_to());
        (letters, faults) = (letters + beyond_ascii(valid), faults + 1);
        rest = &invalid[fault.error_len().unwrap_or(invalid.len())..];
    }
    letters + beyond_ascii(rest) >= faults
}

/// The number of characters in UTF-8 that are not ASCII.
fn beyond_ascii(utf8: &[u8]) -> usize {
    if utf8.is_ascii() { 0 } else { utf8.iter().filter(|&&byte| byte >= 0xc0).count() }
}
