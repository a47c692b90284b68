//! Packing an item's fields into 64 bits.

/// How much room a [`Field`](super::Field) takes in a [`Key`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    positions: u32,
    numbers: u32,
    bits: u32,
}

const fn max(a: u32, b: u32) -> u32 {
    if a > b { a } else { b }
}

impl Layout {
    /// No room.
    pub const EMPTY: Self = Self::bits(0);
    /// A position in the input.
    pub const POSITION: Self = Self { positions: 1, ..Self::EMPTY };
    /// A number whose size depends on the grammar.
    pub const NUMBER: Self = Self { numbers: 1, ..Self::EMPTY };

    /// A fixed number of bits.
    pub const fn bits(bits: u32) -> Self {
        Self { positions: 0, numbers: 0, bits }
    }

    /// Room for both.
    #[must_use]
    pub const fn and(self, other: Self) -> Self {
        Self {
            positions: self.positions.saturating_add(other.positions),
            numbers: self.numbers.saturating_add(other.numbers),
            bits: self.bits.saturating_add(other.bits),
        }
    }

    /// Room for either.
    #[must_use]
    pub const fn or(self, other: Self) -> Self {
        Self {
            positions: max(self.positions, other.positions),
            numbers: max(self.numbers, other.numbers),
            bits: max(self.bits, other.bits),
        }
    }

    pub(crate) const fn has_only_positions(self) -> bool {
        self.positions > 0 && self.numbers == 0
    }

    /// The number of positions.
    pub const fn positions(self) -> u32 {
        self.positions
    }
}

/// The packed key of an item, as its fields are added.
///
/// The bits that fields of a fixed width leave over are shared out: two parts for each position, and
/// three for each number. An item with a value that does not fit its share has no key, and is hashed.
#[derive(Clone, Copy, Debug)]
pub struct Key {
    bits: u64,
    used: u32,
    /// Not 0 if something did not fit.
    excess: u64,
    position_width: u32,
    number_width: u32,
}

impl Key {
    #[doc(hidden)]
    pub const fn new(Layout { positions, numbers, bits }: Layout) -> Self {
        let (room, shares) = (
            64u32.saturating_sub(bits),
            positions.saturating_mul(2).saturating_add(numbers.saturating_mul(3)),
        );
        let mut position_width = 2 * room / max(shares, 1);
        if numbers > 0 && position_width > 16 {
            position_width = 16;
        }
        let number_width = (room - positions * position_width) / max(numbers, 1);
        Self { bits: 0, used: 0, excess: 0, position_width, number_width }
    }

    /// Adds a value of `width` bits.
    #[inline(always)]
    pub fn bits(&mut self, value: u64, width: u32) {
        self.bits |= value.unbounded_shl(self.used);
        self.excess |= value.unbounded_shr(width);
        self.used = self.used.saturating_add(width);
    }

    /// Adds a position.
    #[inline(always)]
    pub fn position(&mut self, position: usize) {
        self.bits(position as u64, self.position_width);
    }

    /// Adds a number.
    #[inline(always)]
    pub fn number(&mut self, number: u64) {
        self.bits(number, self.number_width);
    }

    /// Leaves the item without a key.
    #[inline(always)]
    pub fn refuse(&mut self) {
        self.excess = 1;
    }

    /// Fills up the room of `layout` since `start`, so that what follows a case of an enum has the
    /// same place whichever case it was.
    #[doc(hidden)]
    #[inline(always)]
    pub fn pad(&mut self, start: Self, layout: Layout) {
        let room = layout.positions * self.position_width + layout.numbers * self.number_width;
        self.used = self.used.max(start.used.saturating_add(room).saturating_add(layout.bits));
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn finish(self) -> Option<u64> {
        (self.excess == 0 && self.used <= 64).then_some(self.bits)
    }
}
