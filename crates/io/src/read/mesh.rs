//! Things in space. Of OBJ and OFF meshes only the faces count, and of an xyz graph only the points.

use toroidal_core::{FaceList, Graph, Labels, Subject, check_size};

use super::detect::is_off_header;
use super::text::TextReader;
use super::{ReadOptions, faces};
use crate::ReadError;
use crate::error::quoted;

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split('#').next().unwrap_or("").split_whitespace()
}

fn check_point<'a>(number: usize, words: impl Iterator<Item = &'a str>) -> Result<(), ReadError> {
    if words.take(3).filter(|word| word.parse::<f64>().is_ok()).count() < 3 {
        return Err(ReadError::at(number, "a vertex needs three numbers"));
    }
    Ok(())
}

fn checked_face(number: usize, corners: Vec<usize>) -> Result<Vec<usize>, ReadError> {
    faces::flaw(&corners).map_or(Ok(corners), |cause| Err(ReadError::at(number, cause)))
}

fn no_vertex(number: usize, word: &str, count: usize) -> ReadError {
    ReadError::at(number, format!("{} is none of the {count} vertices", quoted(word)))
}

/// Vertices are labelled from 1, as in the file. A file with `l` lines is a graph, not a map.
pub(super) fn read_obj(
    text: &mut TextReader,
    options: &ReadOptions,
) -> Result<Option<Subject>, ReadError> {
    let (mut count, mut polygons, mut lines) = (0usize, Vec::new(), Vec::new());
    let mut statement = String::new();
    while let Some((number, line)) = text.next_content()? {
        statement.push_str(&line);
        if statement.ends_with('\\') {
            statement.replace_range(statement.len() - 1.., " ");
            continue;
        }
        let mut words = words(&statement);
        let corner = |word: &str| {
            let index = match word.split('/').next().map(str::parse::<isize>) {
                Some(Ok(back @ ..=-1)) => count.checked_add_signed(back),
                Some(Ok(index @ 1..)) => Some(index as usize - 1),
                _ => None,
            };
            index.filter(|&index| index < count).ok_or_else(|| no_vertex(number, word, count))
        };
        match words.next() {
            Some("v") => {
                check_point(number, words)?;
                count += 1;
            }
            Some("f") => {
                polygons.push(checked_face(number, words.map(corner).collect::<Result<_, _>>()?)?)
            }
            Some("l") => {
                let path: Vec<usize> = words.map(corner).collect::<Result<_, _>>()?;
                lines.extend(path.windows(2).map(|pair| (pair[0], pair[1])));
            }
            _ => drop(words),
        }
        statement.clear();
        options.check_size(count, polygons.len() + lines.len())?;
    }
    if count == 0 {
        return Ok(None);
    }
    if polygons.is_empty() && lines.is_empty() {
        return Err(ReadError::at(text.line, "the mesh ends before its first face"));
    }
    let labels = Labels::computed(|v| (v.0 + 1).to_string());
    let faces = FaceList::new(count, &polygons).map_err(ReadError::new)?;
    if lines.is_empty() {
        return faces::subject(&faces, labels, options).map(Some);
    }
    let sides =
        faces.graph().edges().map(|edge| faces.graph().ends(edge).map(|v| v.index()).into());
    let graph = Graph::new(count, sides.chain(lines)).map_err(ReadError::new)?;
    Ok(Some(Subject::from(graph).with_labels(labels)))
}

/// Vertices are labelled from 0, as in the file.
pub(super) fn read_off(
    text: &mut TextReader,
    options: &ReadOptions,
) -> Result<Option<Subject>, ReadError> {
    let Some((mut number, first)) = text.next_content()? else { return Ok(None) };
    if !is_off_header(&first) {
        return Err(ReadError::at(number, format!("OFF was expected, not {}", quoted(&first))));
    }
    let mut sizes: Vec<_> = words(&first).skip(1).map(str::parse::<usize>).collect();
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

    let mut polygons = Vec::new();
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
            check_point(number, words)?;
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
        polygons.push(checked_face(number, corners)?);
    }
    let faces = FaceList::new(count, &polygons).map_err(ReadError::new)?;
    faces::subject(&faces, Labels::default(), options).map(Some)
}

/// The xyz graph of these points, on its surface.
pub(super) fn of_points(points: &[[i64; 3]]) -> Result<Subject, ReadError> {
    let surface = toroidal_xyz::Surface::from_points(points)
        .map_err(|cause| ReadError::new(format_args!("the points make no xyz graph: {cause}")))?;
    let mut subject = surface.subject(&surface.graph().clone().into());
    subject.points = Some(points.to_vec());
    Ok(subject)
}

/// Three whole numbers on each line. The points are labelled from 0.
pub(super) fn read_points(
    text: &mut TextReader,
    options: &ReadOptions,
) -> Result<Option<Subject>, ReadError> {
    let mut points = Vec::new();
    while let Some((number, line)) = text.next_content()? {
        let numbers = line
            .split([' ', '\t', ',', ';', '(', ')', '[', ']'])
            .filter(|word| !word.is_empty())
            .map(str::parse);
        let point = numbers
            .collect::<Result<Vec<i64>, _>>()
            .ok()
            .and_then(|numbers| numbers.try_into().ok());
        let misfit = || format!("three whole numbers were expected, not {}", quoted(&line));
        points.push(point.ok_or_else(|| ReadError::at(number, misfit()))?);
        options.check_size(points.len(), 3 * points.len() / 2)?;
    }
    (!points.is_empty()).then(|| of_points(&points)).transpose()
}
