//! Lists in brackets, as generators and elements are written.

use std::fmt::Display;

/// Splits at the commas that stand outside all brackets.
pub(super) fn top_level(text: &str) -> Vec<&str> {
    let mut depth = 0i64;
    let between = |letter| {
        depth += i64::from("([".contains(letter)) - i64::from(")]".contains(letter));
        letter == ',' && depth <= 0
    };
    text.split(between).map(str::trim).collect()
}

/// Such as `(1,2)`; one number stands bare.
pub(super) fn tuple(numbers: &[impl Display]) -> String {
    let inner = Vec::from_iter(numbers.iter().map(ToString::to_string)).join(",");
    if numbers.len() == 1 { inner } else { format!("({inner})") }
}
