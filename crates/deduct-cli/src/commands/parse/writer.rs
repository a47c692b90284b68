//! Writing an answer within its sentence's limits.

use std::io::{self, Write};

use deduct_parsers::{Derivation, DerivedTree, Limits, Meter};

/// A picture of a tree takes up to so many times the tree's bytes while it is drawn.
const PICTURE: usize = 8;

/// Collects an answer, which has to wait for those before it. Each of its errors is a limit that was met.
pub struct Writer {
    text: Vec<u8>,
    meter: Meter,
}

impl Writer {
    /// What `write` writes, unless that meets one of `limits`.
    pub fn collect(
        limits: &Limits,
        write: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<String> {
        let mut writer = Self { text: Vec::new(), meter: Meter::new(limits) };
        write(&mut writer)?;
        String::from_utf8(writer.text).map_err(io::Error::other)
    }

    /// What `write` writes, which must be no more than the limits have already allowed for.
    pub fn collect_freely(write: impl FnOnce(&mut Self) -> io::Result<()>) -> String {
        Self::collect(&Limits::none(), write).unwrap_or_else(|_| unreachable!("there is no limit"))
    }

    pub fn put(&mut self, text: &str) -> io::Result<()> {
        self.write_all(text.as_bytes())
    }

    /// A derived tree that fits beside the text.
    pub fn derived(&self, derivation: &Derivation, features: bool) -> io::Result<DerivedTree> {
        derivation.derived_within(features, &self.meter.limits()).map_err(io::Error::other)
    }

    /// A derived tree that fits beside the text, with its picture.
    pub fn drawable(&self, derivation: &Derivation, features: bool) -> io::Result<DerivedTree> {
        let derived = self.derived(derivation, features)?;
        self.meter.limits().check(0, PICTURE * derived.bytes()).map_err(io::Error::other)?;
        Ok(derived)
    }
}

impl Write for Writer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (length, capacity) = (self.text.len(), self.text.capacity());
        if bytes.len() > capacity - length {
            let more = bytes.len().max(capacity / 4).max(256);
            self.meter.hold(more).map_err(io::Error::other)?;
            self.text.reserve_exact(capacity + more - length);
        }
        self.meter.tick(bytes.len() / 16, || 0).map_err(io::Error::other)?;
        self.text.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
