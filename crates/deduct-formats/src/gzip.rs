//! Streams that may be compressed with gzip.

use std::io::{self, Chain, Cursor, ErrorKind, Read};
use std::panic::AssertUnwindSafe;

use flate2::read::MultiGzDecoder;

const MAGIC: [u8; 2] = [0x1f, 0x8b];

/// The bytes of a stream, unpacked if they begin as gzip does.
pub(crate) struct Unpacked<R> {
    /// The stream, until its first bytes are seen.
    unseen: Option<R>,
    stream: Option<Stream<R>>,
}

/// The first bytes of a stream, and the rest of it.
type Rejoined<R> = Chain<Cursor<Vec<u8>>, R>;

enum Stream<R> {
    Plain(Rejoined<R>),
    // The decoder may hold an `io::Error`, which would cost the public readers their `UnwindSafe`.
    Gzip(Box<AssertUnwindSafe<MultiGzDecoder<Rejoined<R>>>>),
}

impl<R: Read> Unpacked<R> {
    pub(crate) fn new(input: R) -> Self {
        Self { unseen: Some(input), stream: None }
    }
}

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(mut input) = self.unseen.take() {
            let head = read_head(&mut input, buffer, |head| head != &MAGIC[..1])?.to_vec();
            // A terminal would wait for a second end of the input.
            if head.is_empty() {
                return Ok(0);
            }
            let is_gzip = head.starts_with(&MAGIC);
            let whole = Cursor::new(head).chain(input);
            self.stream = Some(match is_gzip {
                true => Stream::Gzip(Box::new(AssertUnwindSafe(MultiGzDecoder::new(whole)))),
                false => Stream::Plain(whole),
            });
        }
        match &mut self.stream {
            None => Ok(0),
            Some(Stream::Plain(input)) => input.read(buffer),
            Some(Stream::Gzip(input)) => input.read(buffer).map_err(|error| match error.kind() {
                ErrorKind::UnexpectedEof => io::Error::other("the gzip data is cut short"),
                ErrorKind::InvalidInput | ErrorKind::InvalidData => {
                    io::Error::other(format!("the gzip data is damaged ({error})"))
                }
                _ => error,
            }),
        }
    }
}

/// Reads into `buffer` until some bytes are there and are `enough`, or the input ends.
pub(crate) fn read_head<'a>(
    input: &mut impl Read,
    buffer: &'a mut [u8],
    enough: impl Fn(&[u8]) -> bool,
) -> io::Result<&'a [u8]> {
    let mut length = 0;
    while length == 0 || !enough(&buffer[..length]) {
        match input.read(&mut buffer[length..]) {
            Ok(0) => break,
            Ok(more) => length += more,
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(&buffer[..length])
}
