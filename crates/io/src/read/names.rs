//! Numbers the labels of a file in the order in which they first appear.

use std::collections::HashMap;

use toroidal_core::Labels;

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
    others: HashMap<Box<str>, u32>,
}

impl Names {
    pub(super) fn index(&mut self, label: &str) -> usize {
        let is_plain = label == "0" || label.starts_with(|first| ('1'..='9').contains(&first));
        if let Some(number) = label.parse().ok().filter(|&number| is_plain && number < TABLE_LIMIT)
        {
            return self.index_of_number(number);
        }
        if let Some(&known) = self.others.get(label) {
            return known as usize;
        }
        self.others.insert(label.into(), self.list.len() as u32);
        self.list.push(Name::Text(label.into()));
        self.list.len() - 1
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

    /// The index of the label that `other` has at `index`.
    pub(super) fn adopt(&mut self, other: &Names, index: usize) -> usize {
        match &other.list[index] {
            Name::Number(number) => self.index_of_number(*number as usize),
            Name::Text(text) => self.index(text),
        }
    }

    pub(super) fn into_labels(self) -> Labels {
        Labels::computed(move |v| match self.list.get(v.index()) {
            Some(Name::Number(number)) => number.to_string(),
            Some(Name::Text(text)) => text.to_string(),
            None => v.0.to_string(),
        })
    }
}
