//! Packs a list of small numbers into 64-bit words, so that lists can be sorted as numbers.

/// Lists of one length. No number is split between two words.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Packing {
    pub(crate) length: usize,
    bits: u32,
    in_word: usize,
}

impl Packing {
    /// For lists of this `length`, whose numbers are below `range`.
    pub(crate) fn new(length: usize, range: u64) -> Self {
        let bits = (range.max(2) - 1).ilog2() + 1;
        Self { length, bits, in_word: (u64::BITS / bits) as usize }
    }

    pub(crate) fn words(self) -> usize {
        self.length.div_ceil(self.in_word).max(1)
    }

    pub(crate) fn pack(self, numbers: &[u32]) -> Vec<u64> {
        let word =
            |own: &[u32]| own.iter().rev().fold(0, |word, &x| word << self.bits | u64::from(x));
        let mut words = Vec::from_iter(numbers.chunks(self.in_word).map(word));
        words.resize(self.words(), 0);
        words
    }

    pub(crate) fn unpack(self, words: &[u64]) -> Vec<u32> {
        let number =
            |at: usize| words[at / self.in_word] >> ((at % self.in_word) as u32 * self.bits);
        (0..self.length).map(|at| (number(at) & ((1 << self.bits) - 1)) as u32).collect()
    }

    /// Packs the `images` of the numbers in `words`.
    #[inline]
    pub(crate) fn map(self, words: &[u64], images: &[u32], out: &mut [u64]) {
        let (mut left, mask) = (self.length, (1 << self.bits) - 1);
        for (&word, out) in words.iter().zip(out) {
            let count = left.min(self.in_word);
            let image = |shift: u32| u64::from(images[(word >> shift & mask) as usize]) << shift;
            *out = (0..count as u32).fold(0, |all, at| all | image(at * self.bits));
            left -= count;
        }
    }
}
