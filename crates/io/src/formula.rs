//! Labels that a spreadsheet would take for formulas. The writers put an apostrophe before them, and the
//! readers take it off.

/// A formula that has apostrophes already counts too, so that the one we add can be told from them.
pub(crate) fn is_formula(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.starts_with(['=', '+', '-', '@']) && text.parse::<f64>().is_err()
}

/// `text` without the apostrophe that [`csv_field`](crate::csv_field) puts before a formula.
pub(crate) fn without_formula_guard(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(text)
}
