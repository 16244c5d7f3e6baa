//! The start of an assignment, such as `edges =`, in any of the languages that we read.

/// The name of a variable is looked for within so many bytes.
pub(super) const MOST_NAME: usize = 200;

pub(super) fn start_of_line(text: &str) -> &str {
    text[..text.floor_char_boundary(MOST_NAME)].lines().next().unwrap_or("")
}

/// The name before `=`, `:=` or R's `<-`, and the length of both. It may have a type before it.
pub(super) fn assignment(text: &str) -> Option<(&str, usize)> {
    let line = start_of_line(text);
    let (name, length) =
        match line.find(['=', '(', '{', '"', '\'']).filter(|&at| line[at..].starts_with('=')) {
            Some(at) if !line[at..].starts_with("=>") => (line[..at].trim_end_matches(':'), at + 1),
            _ => line
                .split_once(" <- ")
                .or(line.split_once("]: ").filter(|_| line.starts_with("Out[")))
                .map(|(name, _)| (name, name.len() + 3))?,
        };
    let is_closed =
        name.matches('[').count() == name.matches(']').count() || line.starts_with("Out[");
    (is_closed
        && name.starts_with(|first: char| first.is_alphanumeric() || first == '_')
        && !name.contains(';'))
    .then(|| (name.trim(), length))
}

pub(super) fn is_assignment(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && assignment(text).is_some()
}
