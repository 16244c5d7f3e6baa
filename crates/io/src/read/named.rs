//! Graphs by name, and advice for a name or a path that is mistyped.

use std::path::Path;

use toroidal_core::{
    Error, FAMILIES, Subject, famous_names, named, named_graph, named_group, named_schreier_graph,
};

use toroidal_core::unstable::{named_unlisted, net_names};

use super::{Listing, ReadOptions, graph6};
use crate::ReadError;

/// So many of the nearest names are offered.
const OFFERED: usize = 3;

fn build(name: &str, options: &ReadOptions) -> Result<Subject, Error> {
    let unlisted = || named_unlisted(name, options.subgroup.as_deref(), options.size_limit);
    match options.listing {
        Listing::IfNeeded => unlisted(),
        Listing::Always => listed(name, options),
        Listing::WithinLimit => listed(name, options).or_else(|cause| match cause {
            Error::GroupTooLarge { .. } if options.subgroup.is_none() => unlisted(),
            other => Err(other),
        }),
    }
}

fn listed(name: &str, options: &ReadOptions) -> Result<Subject, Error> {
    match &options.subgroup {
        Some(words) => named_schreier_graph(name, words, options.size_limit),
        None if let Some(most) = options.most_listed => named_group(name, most, options.size_limit),
        None if options.skips_embedding() => named_graph(name, options.size_limit),
        None => named(name, options.size_limit),
    }
}

/// The Cayley graph of a group, or the Schreier graph that `options` ask for.
pub(super) fn group(name: &str, options: &ReadOptions) -> Result<Subject, ReadError> {
    Ok(build(name, options)?)
}

/// `None` if there is no such name.
pub(super) fn find(name: &str, options: &ReadOptions) -> Option<Result<Subject, ReadError>> {
    let built = match build(name, options) {
        Err(Error::UnknownName(_)) => match toroidal_xyz::named(name, options.size_limit)? {
            Err(toroidal_xyz::Error::Graph(cause)) => Err(cause),
            Err(other) => return Some(Err(ReadError::new(other))),
            Ok(subject) => match &options.subgroup {
                Some(words) => subject.schreier_graph(words),
                None => Ok(subject),
            },
        },
        built => built,
    };
    Some(built.map_err(|cause| match cause {
        Error::TooLarge { .. } => ReadError::from(cause).within(name),
        _ => cause.into(),
    }))
}

/// The known words with their distances from `word`, the nearest first. Parameters do not count.
fn by_distance<T: AsRef<str>>(word: &str, known: impl Iterator<Item = T>) -> Vec<(usize, T)> {
    let stem = |text: &str| {
        String::from_iter(text.split([':', '(']).next().unwrap_or("").chars().take(300))
            .to_lowercase()
    };
    let own = stem(word);
    let distance = |other: &str| {
        let is_part =
            own.len().min(other.len()) > 3 && (other.contains(&own) || own.contains(other));
        strsim::damerau_levenshtein(&own, other).min(if is_part { 2 } else { usize::MAX })
    };
    let mut ranked = Vec::from_iter(known.map(|other| (distance(&stem(other.as_ref())), other)));
    ranked.sort_by_key(|&(distance, _)| distance);
    ranked
}

/// Why `path` could not be opened, with what may have been meant.
pub(super) fn advice(path: &Path) -> String {
    let text = path.to_string_lossy();
    let near = (text.split(':').next().unwrap_or("").len() / 3).min(3);
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten().take(10_000);
    let files = entries.filter_map(|entry| entry.file_name().into_string().ok());
    let file_name = path.file_name().unwrap_or_default().to_string_lossy();
    let file = by_distance(&file_name, files).into_iter().next().filter(|file| file.0 <= near);
    let guess = |word: &str| format!("; did you mean {word}?");
    if text.contains(['.', '/', '\\']) && !graph6::is_valid(&text) {
        return format!("no such file{}", file.map_or(String::new(), |(_, file)| guess(&file)));
    }
    let names = famous_names()
        .chain(net_names())
        .chain(FAMILIES.iter().chain(toroidal_xyz::FAMILIES).copied());
    let names = by_distance(&text, names);
    let nearest = Vec::from_iter(names.iter().take(OFFERED).map(|&(_, name)| name));
    let offer = match file {
        _ if names[0].0 <= near => {
            format!("{} Or {}", guess(nearest[0]), nearest[1..].join(" or "))
        }
        Some((_, file)) => guess(&file),
        None => format!("; the nearest names are {}", nearest.join("  ")),
    };
    let code = if graph6::is_valid(&text) {
        format!("; as graph6, write g6:{text}")
    } else {
        String::new()
    };
    format!("no such file, and an unknown name{code}{offer}")
}

/// The Cayley graph of a list of permutations.
pub(super) fn cayley_graph(generators: &str, options: &ReadOptions) -> Result<Subject, ReadError> {
    let mut subject = group(&format!("cayley:{generators}"), options)?;
    subject.name = None;
    Ok(subject)
}
