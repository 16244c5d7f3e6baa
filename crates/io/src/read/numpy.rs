//! NumPy's arrays, and SciPy's sparse matrices. Pickled objects are never opened.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use npyz::{DType, NpyFile, Order, TypeChar};
use toroidal_core::{Setting, Subject, check_size};

use super::matrix::Matrix;
use super::{Format, ReadOptions, foreign, literal, source};
use crate::ReadError;

pub(super) const MARK: &[u8] = b"\x93NUMPY";
/// The header of an array of numbers is short, and the crate's parser of it recurses.
const MOST_HEADER: usize = 4096;
const MOST_BRACKETS: usize = 4;

fn damaged(cause: impl std::fmt::Display) -> ReadError {
    ReadError::new(format_args!("the array is damaged or cut short: {cause}"))
}

fn open(bytes: &[u8]) -> Result<NpyFile<&[u8]>, ReadError> {
    let length = match *bytes.strip_prefix(MARK).ok_or_else(|| damaged("it is not in npy"))? {
        [1, _, a, b, ..] => u32::from_le_bytes([a, b, 0, 0]) as usize,
        [_, _, a, b, c, d, ..] => u32::from_le_bytes([a, b, c, d]) as usize,
        _ => return Err(damaged("it has no header")),
    };
    let header = || bytes.iter().skip(10).take(length);
    let brackets = header().filter(|byte| b"([{".contains(byte)).count();
    let numbers = bytes[..bytes.len().min(10 + length)].split(|byte| !byte.is_ascii_digit());
    // The crate multiplies the sides of the shape without a check.
    if length > MOST_HEADER
        || brackets > MOST_BRACKETS
        || numbers.map(<[u8]>::len).sum::<usize>() > 19
    {
        return Err(ReadError::new("only plain arrays of numbers are read"));
    }
    NpyFile::new(bytes).map_err(damaged)
}

/// Calls `take` with each number of an array, in the order of the file.
fn for_each_number(file: NpyFile<&[u8]>, take: &mut dyn FnMut(f64)) -> Result<(), ReadError> {
    fn each<T: npyz::Deserialize>(
        file: NpyFile<&[u8]>,
        as_number: fn(T) -> f64,
        take: &mut dyn FnMut(f64),
    ) -> Result<(), ReadError> {
        let mut values = file.data::<T>().map_err(damaged)?;
        values.try_for_each(|value| value.map(|value| take(as_number(value))).map_err(damaged))
    }
    let not_numbers = || ReadError::new("only plain arrays of real numbers are read");
    let DType::Plain(kind) = file.dtype() else { return Err(not_numbers()) };
    match (kind.type_char(), kind.size_field()) {
        (TypeChar::Bool, 1) => each::<bool>(file, f64::from, take),
        (TypeChar::Int, 1) => each::<i8>(file, f64::from, take),
        (TypeChar::Int, 2) => each::<i16>(file, f64::from, take),
        (TypeChar::Int, 4) => each::<i32>(file, f64::from, take),
        (TypeChar::Int, 8) => each::<i64>(file, |x| x as f64, take),
        (TypeChar::Uint, 1) => each::<u8>(file, f64::from, take),
        (TypeChar::Uint, 2) => each::<u16>(file, f64::from, take),
        (TypeChar::Uint, 4) => each::<u32>(file, f64::from, take),
        (TypeChar::Uint, 8) => each::<u64>(file, |x| x as f64, take),
        (TypeChar::Float, 4) => each::<f32>(file, f64::from, take),
        (TypeChar::Float, 8) => each::<f64>(file, |x| x, take),
        _ => Err(not_numbers()),
    }
}

/// A matrix; or if it is long and narrow, edges, faces or lists of neighbours.
pub(super) fn read_npy(
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<(Format, Subject), ReadError> {
    let file = open(bytes)?;
    let [rows, columns] = *file.shape() else {
        let count = file.shape().len();
        return Err(ReadError::new(format_args!(
            "the array has {count} dimensions, and a graph has 2"
        )));
    };
    check_size(rows.max(columns).into(), 0, options.size_limit)?;
    let (rows, columns, is_by_rows) = (rows as usize, columns as usize, file.order() == Order::C);
    let (mut matrix, mut index) = (Matrix { rows, columns, ..Matrix::default() }, 0);
    let most_entries = options.size_limit.saturating_mul(2);
    for_each_number(file, &mut |value| {
        let place = if is_by_rows {
            (index / columns, index % columns)
        } else {
            (index % rows, index / rows)
        };
        let is_kept = value != 0.0 && matrix.entries.len() as u64 <= most_entries;
        matrix.entries.extend(is_kept.then_some((place.0, place.1, value)));
        index += 1;
    })?;
    options.check_size(0, matrix.entries.len().div_ceil(2))?;
    matrix.check_finite()?;
    matrix.entries.sort_by_key(|&(row, column, _)| (row, column));
    let is_asked =
        matches!(options.format, Some(Format::Matrix | Format::Checks | Format::Incidence));
    if is_asked || matrix.is_convincing() || (rows == columns && rows != 3 && matrix.is_symmetric())
    {
        return matrix.read(options);
    }
    options.check_size(rows * columns / 2, 0)?;
    let mut table = vec![vec![0.0; columns]; rows];
    matrix.entries.into_iter().for_each(|(row, column, value)| table[row][column] = value);
    literal::read_array(&table, options)
}

pub(super) fn read_npz(
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<(Format, Subject), ReadError> {
    let broken = |cause: &dyn std::fmt::Display| {
        ReadError::new(format_args!("the zip archive is damaged or cut short: {cause}"))
    };
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|cause| broken(&cause))?;
    let names = Vec::from_iter(archive.file_names().flatten().map(|name| name.to_string()));
    if names.is_empty() || !names.iter().all(|name| name.ends_with(".npy")) {
        return Err(ReadError::new(foreign::refusal_of_zip(&names)));
    }
    let is_sparse = names.iter().any(|name| name == "format.npy");
    if !is_sparse && names.len() > 1 {
        let cause = format!("it holds {} arrays; save the one with the graph alone", names.len());
        return Err(ReadError::new(cause));
    }
    let mut room = source::most_unpacked(bytes.len() as u64, options.ratio_limit);
    let mut arrays = HashMap::new();
    for name in &names {
        let (entry, mut array) =
            (archive.by_name(name).map_err(|cause| broken(&cause))?, Vec::new());
        entry
            .take(room.saturating_add(1))
            .read_to_end(&mut array)
            .map_err(|cause| broken(&cause))?;
        room = room.checked_sub(array.len() as u64).ok_or_else(|| {
            let cause = format!("it unpacks to more than {} times its size", options.ratio_limit);
            ReadError::too_large(cause, Setting::MaxRatio)
        })?;
        if !is_sparse {
            return read_npy(&array, options);
        }
        arrays.insert(name.trim_end_matches(".npy"), array);
    }
    sparse_matrix(&arrays, options)?.read(options)
}

/// What `scipy.sparse.save_npz` writes.
fn sparse_matrix(
    arrays: &HashMap<&str, Vec<u8>>,
    options: &ReadOptions,
) -> Result<Matrix, ReadError> {
    let array =
        |name: &str| open(arrays.get(name).ok_or_else(|| damaged(format!("it has no {name}")))?);
    let numbers = |name: &str| {
        let (file, mut numbers) = (array(name)?, Vec::new());
        check_size(0, u128::from(file.len() / 2), options.size_limit)?;
        for_each_number(file, &mut |number| numbers.push(number)).map(|()| numbers)
    };
    let [rows, columns] = numbers("shape")?[..] else { return Err(damaged("it is no matrix")) };
    check_size(rows.max(columns) as u128, 0, options.size_limit)?;
    // The name is in bytes or in UTF-32.
    let layout =
        Vec::from_iter(array("format")?.into_inner().iter().copied().filter(|&byte| byte > 0));
    let values = numbers("data")?;
    let (first, second) = match &layout[..] {
        b"coo" if arrays.contains_key("row") => (numbers("row")?, numbers("col")?),
        b"csr" => (expanded(&numbers("indptr")?, values.len()), numbers("indices")?),
        b"csc" => (numbers("indices")?, expanded(&numbers("indptr")?, values.len())),
        _ => return Err(ReadError::new("only csr, csc and coo are read; save it after .tocsr()")),
    };
    let are_within = |indices: &[f64], count: f64| {
        indices.len() == values.len() && indices.iter().all(|index| (0.0..count).contains(index))
    };
    if !are_within(&first, rows) || !are_within(&second, columns) {
        return Err(damaged("its indices do not fit its shape"));
    }
    let places = first.into_iter().zip(second);
    let entries = places.zip(values).map(|((i, j), x)| (i as usize, j as usize, x));
    Matrix::of_entries(rows as usize, columns as usize, entries.collect())
}

/// The row of each of `count` entries, from the entries at which the rows start.
fn expanded(starts: &[f64], count: usize) -> Vec<f64> {
    let row_of = |entry: usize| starts.partition_point(|&start| start <= entry as f64) as f64 - 1.0;
    (0..count).map(row_of).collect()
}
