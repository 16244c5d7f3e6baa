//! Graphs by name, and advice for a name or a path that is mistyped.

use std::path::Path;

use toroidal_core::{Error, FAMILIES, Subject, famous_names, named, named_graph};

use super::ReadOptions;
use crate::ReadError;

/// `None` if there is no such name.
pub(super) fn find(name: &str, options: &ReadOptions) -> Option<Result<Subject, ReadError>> {
    let by_name = if options.ignore_embedding { named_graph } else { named };
    let built = match by_name(name, options.size_limit) {
        Err(Error::UnknownName(_)) => match toroidal_xyz::named(name, options.size_limit)? {
            Err(toroidal_xyz::Error::Graph(cause)) => Err(cause),
            other => return Some(other.map_err(ReadError::new)),
        },
        built => built,
    };
    Some(built.map_err(|cause| match cause {
        Error::TooLarge { .. } => ReadError::from(cause).within(name),
        _ => cause.into(),
    }))
}

fn nearest<T: AsRef<str>>(word: &str, known: impl Iterator<Item = T>) -> Option<T> {
    let stem = |text: &str| text.split(':').next().unwrap_or("").to_lowercase();
    let own = stem(word);
    let distances =
        known.map(|other| (strsim::damerau_levenshtein(&own, &stem(other.as_ref())), other));
    distances
        .min_by_key(|&(distance, _)| distance)
        .filter(|&(distance, _)| distance <= (own.len() / 3).min(3))
        .map(|(_, other)| other)
}

/// Why `path` could not be opened, with what may have been meant.
pub(super) fn advice(path: &Path) -> String {
    let text = path.to_string_lossy();
    let names = || famous_names().chain(FAMILIES.iter().chain(toroidal_xyz::FAMILIES).copied());
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten().take(10_000);
    let files = entries.filter_map(|entry| entry.file_name().into_string().ok());
    let is_path = text.contains(['.', '/', '\\']);
    let guess = (nearest(&text, names()).filter(|_| !is_path).map(String::from))
        .or_else(|| nearest(&path.file_name()?.to_string_lossy(), files))
        .map_or(String::new(), |guess| format!("; did you mean {guess}?"));
    if is_path {
        return format!("no such file{guess}");
    }
    let joint = if guess.is_empty() { "; the" } else { " The" };
    format!(
        "no such file, and an unknown name{guess}{joint} names are {}",
        Vec::from_iter(names()).join("  ")
    )
}
