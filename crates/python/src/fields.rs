//! The JSON of a result, which is where Python takes its attributes from.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use serde_json::value::RawValue;

use crate::failure::Failure;

/// One object. A field is parsed only when it is asked for, as some hold millions of numbers.
pub(crate) struct Fields {
    pub(crate) text: Arc<str>,
    places: BTreeMap<String, Range<usize>>,
}

impl Fields {
    pub(crate) fn new(text: Vec<u8>) -> Result<Self, Failure> {
        let text = Arc::<str>::from(String::from_utf8(text).map_err(Failure::new)?);
        let values: BTreeMap<String, &RawValue> =
            serde_json::from_str(&text).map_err(Failure::new)?;
        let place = |value: &str| {
            let start = value.as_ptr().addr() - text.as_ptr().addr();
            start..start + value.len()
        };
        let places = values.into_iter().map(|(name, value)| (name, place(value.get()))).collect();
        Ok(Self { text, places })
    }

    pub(crate) fn names(&self) -> Vec<String> {
        self.places.keys().cloned().collect()
    }

    pub(crate) fn get(&self, name: &str) -> Option<&str> {
        self.places.get(name).map(|place| &self.text[place.clone()])
    }

    /// The numbers of a field that holds only those, in lists of any depth.
    pub(crate) fn numbers(&self, name: &str) -> Option<Vec<f64>> {
        let words = self.get(name)?.split(['[', ']', ',']).filter(|word| !word.is_empty());
        words.map(|word| word.parse().ok()).collect()
    }
}
