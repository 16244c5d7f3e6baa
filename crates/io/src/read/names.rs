//! Numbers the labels of a file in the order in which they first appear.

use std::collections::HashMap;

use toroidal_core::Labels;

/// Plain numbers below this are looked up in a table, which is several times faster than hashing.
const TABLE_LIMIT: usize = 1 << 24;

#[derive(Default)]
pub(super) struct Names {
    list: Vec<String>,
    /// Each entry is an index plus 1, or 0.
    numbered: Vec<u32>,
    others: HashMap<String, u32>,
}

impl Names {
    pub(super) fn index(&mut self, label: &str) -> usize {
        let is_plain = label == "0" || label.starts_with(|first| ('1'..='9').contains(&first));
        let number = label.parse::<usize>().ok().filter(|&number| is_plain && number < TABLE_LIMIT);
        let slot = match number {
            Some(number) => {
                if number >= self.numbered.len() {
                    self.numbered.resize((number + 1).next_power_of_two(), 0);
                }
                &mut self.numbered[number]
            }
            None => match self.others.get(label) {
                Some(&known) => return known as usize - 1,
                None => self.others.entry(label.into()).or_insert(0),
            },
        };
        if *slot == 0 {
            self.list.push(label.into());
            *slot = self.list.len() as u32;
        }
        *slot as usize - 1
    }

    pub(super) fn len(&self) -> usize {
        self.list.len()
    }

    pub(super) fn list(&self) -> &[String] {
        &self.list
    }

    pub(super) fn into_labels(self) -> Labels {
        self.list.into()
    }
}
