//! Conditions on the fields of an answer, such as `face_width>=3`, by which a batch keeps graphs.

use serde_json::Value;

/// A field of the answer's JSON, or of its `map` or `net`, and the values that pass. A list counts as its length.
pub(crate) struct Condition<'a> {
    pub(crate) field: String,
    wanted: Wanted<'a>,
    /// Those with `=` on one field are alternatives.
    is_equation: bool,
}

enum Wanted<'a> {
    Between([i64; 2]),
    Word(&'a str),
}

/// The words that a field may hold, if it holds no number.
const WORDS: [(&str, &[&str]); 4] = [
    ("bipartite", &["true", "false"]),
    ("orientable", &["true", "false"]),
    ("regular", &["reflexible", "chiral", "true", "false"]),
    (
        "plane_group",
        &[
            "p1", "p2", "pm", "pg", "cm", "p2mm", "p2mg", "p2gg", "c2mm", "p4", "p4mm", "p4gm",
            "p3", "p3m1", "p31m", "p6", "p6mm",
        ],
    ),
];

/// The first and the last of `2`, `4-6`, `3-` or `-4--2`.
pub(crate) fn range(text: &str) -> Option<[i64; 2]> {
    let dash = text.char_indices().skip(1).find(|own| own.1 == '-').map(|own| own.0);
    let (first, last) = dash.map_or((text, text), |at| (&text[..at], &text[at + 1..]));
    let range = [first.parse().ok()?, if last.is_empty() { i64::MAX } else { last.parse().ok()? }];
    (range[0] <= range[1]).then_some(range)
}

/// Whether `text` is meant as a condition, and not as a verdict.
pub(crate) fn is_condition(text: &str) -> bool {
    text.contains(['=', '<', '>'])
}

impl<'a> Condition<'a> {
    /// Fails with what was expected, unless it is sound and on one of these `fields`.
    pub(crate) fn parse(text: &'a str, fields: &[&str]) -> Result<Self, String> {
        let (field, rest) = text.split_at(text.find(['=', '<', '>']).unwrap_or(text.len()));
        let (field, value) =
            (field.trim().replace('-', "_"), rest.trim_start_matches(['=', '<', '>']));
        let (sign, value) = (&rest[..rest.len() - value.len()], value.trim());
        if !fields.contains(&field.as_str()) {
            let known = if fields.is_empty() { "none here".into() } else { fields.join(", ") };
            return Err(format!("the fields that a condition can name are {known}"));
        }
        let number = value.parse::<i32>().ok().map(i64::from);
        let wanted = match (WORDS.iter().find(|own| own.0 == field), sign, number) {
            (Some((_, words)), "=", _) if words.contains(&value) => Wanted::Word(value),
            (Some((_, words)), ..) => {
                return Err(format!("{field} can be equal to {}", words.join(", ")));
            }
            (_, "=", _) if let Some(range) = range(value) => Wanted::Between(range),
            (_, ">=" | ">", Some(least)) => {
                Wanted::Between([least + i64::from(sign == ">"), i64::MAX])
            }
            (_, "<=" | "<", Some(most)) => {
                Wanted::Between([i64::MIN, most - i64::from(sign == "<")])
            }
            _ => return Err(format!("write {field}=3, {field}=3-5 or {field}>=3")),
        };
        Ok(Self { field, wanted, is_equation: sign == "=" })
    }

    fn holds(&self, object: &Value) -> bool {
        let found = [object, &object["map"], &object["net"]]
            .into_iter()
            .find_map(|own| own.get(&self.field));
        match (found, &self.wanted) {
            (Some(Value::Number(number)), &Wanted::Between([first, last])) => {
                number.as_i64().is_some_and(|own| (first..=last).contains(&own))
            }
            (Some(Value::Array(list)), &Wanted::Between([first, last])) => {
                (first..=last).contains(&(list.len() as i64))
            }
            (Some(Value::Bool(truth)), Wanted::Word(word)) => truth.to_string() == *word,
            (Some(Value::String(own)), &Wanted::Word(word)) => own == word || word == "true",
            (Some(Value::Null), &Wanted::Word(word)) => {
                word == "false" && !object["map"]["automorphisms"].is_null()
            }
            _ => false,
        }
    }

    /// Whether the JSON `object` of an answer meets all `conditions`.
    pub(crate) fn all_hold(conditions: &[Self], object: &Value) -> bool {
        conditions.iter().all(|own| {
            let is_alternative =
                |other: &&Self| own.is_equation && other.is_equation && other.field == own.field;
            own.holds(object)
                || conditions.iter().filter(is_alternative).any(|other| other.holds(object))
        })
    }
}
