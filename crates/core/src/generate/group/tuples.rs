//! Lists in brackets, as generators and elements are written.

use std::fmt::Display;

use crate::Error;

/// Splits at the commas that stand outside all brackets.
pub(crate) fn top_level(text: &str) -> Vec<&str> {
    let mut depth = 0i64;
    let between = |letter| {
        depth += i64::from("([{".contains(letter)) - i64::from(")]}".contains(letter));
        letter == ',' && depth <= 0
    };
    text.split(between).map(str::trim).collect()
}

/// Such as `(1,2)`; one number stands bare.
pub(super) fn tuple(numbers: &[impl Display]) -> String {
    let inner = Vec::from_iter(numbers.iter().map(ToString::to_string)).join(",");
    if numbers.len() == 1 { inner } else { format!("({inner})") }
}

/// The numbers of each tuple or matrix in a list.
pub(super) fn number_lists(text: &str) -> Result<Vec<Vec<i64>>, Error> {
    let number = |word: &str| {
        word.parse().map_err(|_| Error::BadParameters(format!("{word:?} is no whole number")))
    };
    let numbers = |item: &str| {
        let words = item.split(['(', ')', '[', ']', ',', ' ']);
        words.filter(|word| !word.is_empty()).map(number).collect()
    };
    top_level(text).into_iter().map(numbers).collect()
}
