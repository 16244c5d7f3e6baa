//! Wavefront OBJ, and OFF as Geomview and Antiprism allow it.

use toroidal_core::{Subject, check_size};

use super::Mesh;
use crate::ReadError;
use crate::error::quoted;
use crate::read::text::TextReader;
use crate::read::{ReadOptions, faces};

pub(in crate::read) fn is_off_header(line: &str) -> bool {
    let mut words = line.split_whitespace().take_while(|word| !word.starts_with('#'));
    let prefix = words.next().and_then(|word| word.strip_suffix("OFF"));
    let counts: Vec<bool> = words.map(|word| word.parse::<u64>().is_ok()).collect();
    prefix.is_some_and(|prefix| prefix.len() <= 5 && prefix.chars().all(|c| "STCN4".contains(c)))
        && (counts.is_empty() || counts == [true; 3])
}

pub(in crate::read) fn is_obj_start<'a>(mut lines: impl Iterator<Item = &'a str> + Clone) -> bool {
    let keyword = lines.clone().next().and_then(|line| words(line).next()).unwrap_or("");
    let is_vertex = |line| words(line).next() == Some("v") && point(0, words(line).skip(1)).is_ok();
    ["v", "vt", "vn", "o", "g", "s", "mtllib", "usemtl"].contains(&keyword) && lines.any(is_vertex)
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split('#').next().unwrap_or("").split_whitespace()
}

fn point<'a>(number: usize, words: impl Iterator<Item = &'a str>) -> Result<[f64; 3], ReadError> {
    let numbers = Vec::from_iter(words.take(3).map_while(|word| word.parse().ok()));
    numbers.try_into().map_err(|_| ReadError::at(number, "a vertex needs three numbers"))
}

fn checked_face(number: usize, corners: Vec<usize>) -> Result<Vec<usize>, ReadError> {
    faces::flaw(&corners).map_or(Ok(corners), |cause| Err(ReadError::at(number, cause)))
}

fn no_vertex(number: usize, word: &str, count: usize) -> ReadError {
    ReadError::at(number, format!("{} is none of the {count} vertices", quoted(word)))
}

/// Vertices are labelled from 1, as in the file.
pub(in crate::read) fn read_obj(
    text: &mut TextReader,
    options: &ReadOptions,
) -> Result<Option<Subject>, ReadError> {
    let mut mesh = Mesh::default();
    let mut statement = String::new();
    while let Some((number, line)) = text.next_content()? {
        statement.push_str(&line);
        if statement.ends_with('\\') {
            statement.replace_range(statement.len() - 1.., " ");
            continue;
        }
        let (mut words, count) = (words(&statement), mesh.points.len());
        let corner = |word: &str| {
            let index = match word.split('/').next().map(str::parse::<isize>) {
                Some(Ok(back @ ..=-1)) => count.checked_add_signed(back),
                Some(Ok(index @ 1..)) => Some(index as usize - 1),
                _ => None,
            };
            index.filter(|&index| index < count).ok_or_else(|| no_vertex(number, word, count))
        };
        match words.next() {
            Some("v") => mesh.points.push(point(number, words)?),
            Some("f") => mesh
                .polygons
                .push(checked_face(number, words.map(corner).collect::<Result<_, _>>()?)?),
            Some("l") => {
                let path: Vec<usize> = words.map(corner).collect::<Result<_, _>>()?;
                mesh.lines.extend(path.windows(2).map(|pair| (pair[0], pair[1])));
            }
            _ => drop(words),
        }
        statement.clear();
        options.check_size(count, mesh.polygons.len() + mesh.lines.len())?;
    }
    if mesh.points.is_empty() {
        return Ok(None);
    }
    if mesh.polygons.is_empty() && mesh.lines.is_empty() {
        return Err(ReadError::at(text.line, "the mesh ends before its first face"));
    }
    mesh.finish(1, options).map(Some)
}

/// Vertices are labelled from 0, as in the file. The keyword may be missing. A face of two corners is
/// an edge, and a face of one only gives a vertex its colour.
pub(in crate::read) fn read_off(
    text: &mut TextReader,
    options: &ReadOptions,
) -> Result<Option<Subject>, ReadError> {
    let Some((mut number, first)) = text.next_content()? else { return Ok(None) };
    let counts = words(&first).skip(usize::from(is_off_header(&first)));
    let mut sizes: Vec<_> = counts.map(str::parse::<usize>).collect();
    if sizes.is_empty()
        && let Some((second, line)) = text.next_content()?
    {
        (number, sizes) = (second, words(&line).map(str::parse).collect());
    }
    let [Ok(count), Ok(face_count), ..] = sizes[..] else {
        return Err(ReadError::at(number, "the numbers of vertices and faces were expected"));
    };
    check_size(count as u128, face_count as u128, options.size_limit)
        .map_err(|error| ReadError::from(error).on_line(number))?;

    let mut mesh = Mesh::default();
    for row in 0..count + face_count {
        let last = text.line;
        let Some((number, line)) = text.next_content()? else {
            let cause = format!(
                "the file is cut short: it promises {count} vertices and {face_count} faces, \
                 and ends after {row} of them"
            );
            return Err(ReadError::at(last, cause));
        };
        let mut words = words(&line);
        if row < count {
            mesh.points.push(point(number, words)?);
            continue;
        }
        let length = words.next().and_then(|word| word.parse().ok());
        let length =
            length.ok_or_else(|| ReadError::at(number, "a face must start with its length"))?;
        let corner = |word: &str| {
            word.parse().ok().filter(|&v| v < count).ok_or_else(|| no_vertex(number, word, count))
        };
        let corners: Vec<usize> = words.take(length).map(corner).collect::<Result<_, _>>()?;
        if corners.len() < length {
            let cause = format!("the face is cut short: {} of {length} corners", corners.len());
            return Err(ReadError::at(number, cause));
        }
        match corners[..] {
            [_] => {}
            [u, v] => mesh.lines.push((u, v)),
            _ => mesh.polygons.push(checked_face(number, corners)?),
        }
    }
    mesh.finish(0, options).map(Some)
}
