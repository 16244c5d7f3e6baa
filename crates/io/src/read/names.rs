//! Numbers the labels of a file in the order in which they first appear.
//!
//! Labels are one if their Unicode normal forms (NFC) are, and the first spelling is the one shown.

use std::borrow::Cow;
use std::collections::HashMap;

use toroidal_core::Labels;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::error::quoted;

/// Plain numbers below this are looked up in a table, which is several times faster than hashing.
pub(super) const TABLE_LIMIT: usize = 1 << 24;

#[derive(Clone)]
enum Name {
    Number(u32),
    Text(Box<str>),
}

#[derive(Default)]
pub(super) struct Names {
    list: Vec<Name>,
    /// Each entry is an index plus 1, or 0.
    numbered: Vec<u32>,
    /// Short labels are their own keys, which spares a cache miss at each look-up.
    short: foldhash::HashMap<ShortKey, u32>,
    long: HashMap<Box<str>, u32>,
}

/// The bytes of a label, and last their number.
type ShortKey = [u64; 2];

#[inline]
fn short_key(label: &str) -> Option<ShortKey> {
    let mut bytes = [0; 16];
    bytes[..15].get_mut(..label.len())?.copy_from_slice(label.as_bytes());
    bytes[15] = label.len() as u8;
    let key = u128::from_le_bytes(bytes);
    Some([key as u64, (key >> 64) as u64])
}

/// `label` as it is compared.
pub(crate) fn normal_form(label: &str) -> Cow<'_, str> {
    if label.is_ascii() || is_nfc(label) { label.into() } else { label.nfc().collect() }
}

/// The number that `label` is, if it is below [`TABLE_LIMIT`] and has no sign and no leading zero.
fn plain_number(label: &str) -> Option<usize> {
    let is_plain = label == "0" || label.starts_with(|first| ('1'..='9').contains(&first));
    label.parse().ok().filter(|&number| is_plain && number < TABLE_LIMIT)
}

/// `label` without the differences that a reader would overlook.
fn folded(label: &str) -> Cow<'_, str> {
    let short = label.trim().trim_end_matches('.');
    let short =
        short.strip_suffix(".0").filter(|rest| plain_number(rest).is_some()).unwrap_or(short);
    if short.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase()) {
        return short.into();
    }
    let is_visible = |letter: &char| !"\u{ad}\u{200b}\u{2060}\u{feff}".contains(*letter);
    String::from_iter(short.nfkc().filter(is_visible)).to_lowercase().into()
}

impl Names {
    pub(super) fn index(&mut self, label: &str) -> usize {
        if let Some(number) = plain_number(label) {
            return self.index_of_number(number);
        }
        let key = normal_form(label);
        if let Some(known) = self.find_text(&key) {
            return known as usize;
        }
        let index = self.list.len() as u32;
        match short_key(&key) {
            Some(short) => self.short.insert(short, index),
            None => self.long.insert(key.into(), index),
        };
        self.list.push(Name::Text(label.into()));
        index as usize
    }

    /// The indices of ASCII `labels`. They are looked up together, so that the cache misses overlap.
    pub(super) fn index_all(&mut self, labels: &[&str]) -> Vec<u32> {
        let keys = Vec::from_iter(labels.iter().map(|label| short_key(label)));
        let known = Vec::from_iter(keys.iter().map(|key| self.short.get(key.as_ref()?).copied()));
        let index = |(label, known): (&&str, Option<u32>)| {
            known.unwrap_or_else(|| self.index(label) as u32)
        };
        labels.iter().zip(known).map(index).collect()
    }

    fn find_text(&self, key: &str) -> Option<u32> {
        short_key(key).map_or_else(|| self.long.get(key), |short| self.short.get(&short)).copied()
    }

    /// The index of `label`, if it has appeared.
    pub(super) fn find(&self, label: &str) -> Option<usize> {
        let index = match plain_number(label) {
            Some(number) => self.numbered.get(number)?.checked_sub(1),
            None => self.find_text(&normal_form(label)),
        };
        index.map(|index| index as usize)
    }

    pub(super) fn label(&self, index: usize) -> Cow<'_, str> {
        match self.list.get(index) {
            Some(Name::Number(number)) => number.to_string().into(),
            Some(Name::Text(text)) => Cow::from(&**text),
            None => index.to_string().into(),
        }
    }

    /// The labels that are no plain numbers.
    pub(super) fn texts(&self) -> impl Iterator<Item = &str> {
        self.list
            .iter()
            .filter_map(|name| if let Name::Text(text) = name { Some(&**text) } else { None })
    }

    /// The label at `index`, if it is a plain number.
    pub(super) fn number(&self, index: usize) -> Option<usize> {
        if let Name::Number(number) = self.list[index] { Some(number as usize) } else { None }
    }

    /// A note on labels that differ only in case, width or a trailing dot.
    pub(super) fn note_on_near_labels(&self) -> Option<String> {
        let mut by_fold = HashMap::new();
        let mut pairs = self.list.iter().enumerate().filter_map(|(index, name)| {
            let Name::Text(text) = name else { return None };
            let fold = Some(folded(text)).filter(|fold| **fold != **text)?;
            let other = self.find(&fold).filter(|&other| other != index);
            other.or_else(|| by_fold.insert(fold, index)).map(|other| [other, index])
        });
        let [first, second] = pairs.next()?.map(|index| quoted(&self.label(index)));
        let more = match pairs.count() {
            0 => String::new(),
            count => format!(" ({count} more like them)"),
        };
        Some(format!("{first} and {second} are two vertices, though their labels are alike{more}"))
    }

    /// Replaces each of these plain numbers by its index.
    pub(super) fn index_numbers(&mut self, numbers: &mut [u32]) {
        let known = Vec::from_iter(
            numbers.iter().map(|&n| self.numbered.get(n as usize).copied().unwrap_or(0)),
        );
        for (number, known) in numbers.iter_mut().zip(known) {
            *number = known
                .checked_sub(1)
                .unwrap_or_else(|| self.index_of_number(*number as usize) as u32);
        }
    }

    /// For a label that is a number below [`TABLE_LIMIT`], with no sign and no leading zero.
    #[inline]
    fn index_of_number(&mut self, number: usize) -> usize {
        if number >= self.numbered.len() {
            self.numbered.resize((number + 1).next_power_of_two(), 0);
        }
        if self.numbered[number] == 0 {
            self.list.push(Name::Number(number as u32));
            self.numbered[number] = self.list.len() as u32;
        }
        self.numbered[number] as usize - 1
    }

    pub(super) fn len(&self) -> usize {
        self.list.len()
    }

    pub(super) fn into_labels(self) -> Labels {
        // Only the list is needed from here on.
        let names = Self { list: self.list, ..Self::default() };
        Labels::computed(move |v| names.label(v.index()).into())
    }
}
