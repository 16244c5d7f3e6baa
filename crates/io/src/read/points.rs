//! The integer points of an xyz graph.

use toroidal_core::Subject;

use super::ReadOptions;
use super::text::TextReader;
use crate::ReadError;
use crate::error::quoted;

/// The xyz graph of these points, on its surface.
pub(super) fn of_points(points: &[[i64; 3]]) -> Result<Subject, ReadError> {
    let surface = toroidal_xyz::Surface::from_points(points)
        .map_err(|cause| ReadError::new(format_args!("the points make no xyz graph: {cause}")))?;
    let mut subject = surface.subject(&surface.graph().clone().into());
    subject.points = Some(points.to_vec());
    Ok(subject)
}

/// Three whole numbers on each line. The points are labelled from 0.
pub(super) fn read(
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
