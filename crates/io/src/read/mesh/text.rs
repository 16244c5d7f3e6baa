//! Wavefront OBJ, the text of STL, and OFF as Geomview and Antiprism allow it.

use toroidal_core::{Subject, check_size};

use super::Mesh;
use crate::ReadError;
use crate::error::quoted;
use crate::read::text::{TextReader, content_lines};
use crate::read::{ReadOptions, faces};

/// Some sets of meshes lack the line break between the keyword and the counts.
fn spaced(header: &str) -> String {
    let is_glued = header
        .split_once("OFF")
        .is_some_and(|(_, rest)| rest.starts_with(|c: char| c.is_ascii_digit()));
    if is_glued { header.replacen("OFF", "OFF ", 1) } else { header.into() }
}

pub(in crate::read) fn is_off_header(line: &str) -> bool {
    let line = spaced(line);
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

/// The corners of the triangles of an STL text, which may hold several solids.
pub(super) fn stl_corners(text: &str) -> Result<Vec<[f64; 3]>, ReadError> {
    let (mut corners, mut is_open, mut last) = (Vec::new(), false, 1);
    for (number, line) in content_lines(text) {
        let mut words = line.split_whitespace();
        match &*words.next().unwrap_or("").to_lowercase() {
            "solid" => is_open = true,
            "endsolid" => is_open = false,
            // The format has numbers of 32 bits.
            "vertex" => corners.push(point(number, words)?.map(|x| f64::from(x as f32))),
            "facet" | "outer" | "endloop" | "endfacet" if corners.len() % 3 == 0 => {}
            _ => {
                return Err(ReadError::at(
                    number,
                    format_args!("a part of a triangle was expected, not {}", quoted(line)),
                ));
            }
        }
        last = number;
    }
    if is_open || corners.len() % 3 != 0 {
        return Err(ReadError::at(last, "the STL file is cut short: endsolid is missing"));
    }
    Ok(corners)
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
    let first = spaced(&first);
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
