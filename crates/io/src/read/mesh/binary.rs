//! PLY and STL, each of which may be text or binary.

use std::io::Cursor;

use ply_rs_bw::parser::{Parser, Reader};
use ply_rs_bw::ply::{DefaultElement, Property};
use toroidal_core::Subject;

use super::Mesh;
use crate::ReadError;
use crate::read::{ReadOptions, faces};

/// A binary STL file has a header of 80 bytes, a count, and 50 bytes for each triangle.
const STL_HEADER: usize = 84;
const STL_TRIANGLE: usize = 50;

/// It has no mark. So it is told by its length, or if `head` is not all of it, by its normals.
pub(in crate::read) fn is_binary_stl(head: &[u8], is_whole: bool) -> bool {
    let Some((header, body)) = head.split_first_chunk::<STL_HEADER>() else { return false };
    let count = u32::from_le_bytes([header[80], header[81], header[82], header[83]]) as usize;
    let has_normal = |triangle: &[u8]| {
        let normal = triangle[..12].as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes));
        let square: f32 = normal.map(|x| x * x).sum();
        triangle[..12] == [0; 12] || (square - 1.0).abs() < 0.01
    };
    let triangles = body.chunks_exact(STL_TRIANGLE);
    (is_whole && count > 0 && body.len() == count * STL_TRIANGLE)
        || (count >= triangles.len() && triangles.len() > 3 && triangles.take(20).all(has_normal))
}

/// Each triangle has its own corners, so those at one point are one vertex.
pub(in crate::read) fn read_stl(bytes: &[u8], options: &ReadOptions) -> Result<Subject, ReadError> {
    let damaged =
        |cause| ReadError::new(format_args!("the STL file is damaged or cut short: {cause}"));
    // Some programs begin a binary file with the word that marks text.
    let mut bytes = bytes.to_vec();
    if is_binary_stl(&bytes, true) {
        bytes[..80].fill(0);
    }
    let (mut input, mut loose) = (Cursor::new(bytes), Mesh::default());
    for triangle in stl_io::create_stl_reader(&mut input).map_err(damaged)? {
        let first = loose.points.len();
        let corners = triangle.map_err(damaged)?.vertices;
        loose.points.extend(corners.map(|corner| [0, 1, 2].map(|axis| f64::from(corner[axis]))));
        loose.polygons.push(Vec::from_iter(first..first + 3));
        options.check_size(0, loose.polygons.len())?;
    }
    // Adding 0 turns −0 into 0.
    let (mesh, _) = loose.merged(|v| Some(loose.points[v].map(|x| (x + 0.0).to_bits() as i64)));
    mesh.finish(0, options)
}

pub(in crate::read) fn read_ply(bytes: &[u8], options: &ReadOptions) -> Result<Subject, ReadError> {
    let damaged =
        |cause| ReadError::new(format_args!("the PLY file is damaged or cut short: {cause}"));
    let (parser, mut input) = (Parser::<DefaultElement>::new(), Reader::new(bytes));
    let header = parser.read_header(&mut input).map_err(damaged)?;
    let mut mesh = Mesh::default();
    for definition in header.elements.values() {
        options.check_size(definition.count, 0)?;
        if definition.count > bytes.len() {
            let cause =
                format_args!("the file is cut short: it promises {} elements", definition.count);
            return Err(ReadError::new(cause));
        }
        // One at a time, as each takes far more memory than its numbers.
        let mut single = definition.clone();
        single.count = 1;
        for _ in 0..definition.count {
            let elements = parser.read_payload_for_element(&mut input, &single, &header);
            for element in elements.map_err(damaged)? {
                add_element(&definition.name, &element, &mut mesh)?;
            }
        }
    }
    if mesh.polygons.is_empty() && mesh.lines.is_empty() {
        return Err(ReadError::new("it is a cloud of points, with no faces and no edges"));
    }
    mesh.finish(0, options)
}

fn add_element(kind: &str, element: &DefaultElement, mesh: &mut Mesh) -> Result<(), ReadError> {
    let values = |names: &[&str]| {
        Vec::from_iter(names.iter().filter_map(|&name| element.get(name)).flat_map(numbers))
    };
    let indices = |names: &[&str]| {
        let index = |x: f64| (x >= 0.0).then_some(x as usize);
        let indices: Option<Vec<usize>> = values(names).into_iter().map(index).collect();
        indices.ok_or_else(|| ReadError::new("the number of a vertex is negative"))
    };
    match kind {
        "vertex" => mesh.points.push(values(&["x", "y", "z"]).try_into().unwrap_or([0.0; 3])),
        "face" => {
            let corners = indices(&["vertex_indices", "vertex_index"])?;
            faces::flaw(&corners).map_or(Ok(()), |cause| Err(ReadError::new(cause)))?;
            mesh.polygons.push(corners);
        }
        "edge" => match indices(&["vertex1", "vertex2"])?[..] {
            [u, v] if u.max(v) < mesh.points.len() => mesh.lines.push((u, v)),
            _ => return Err(ReadError::new("an edge needs two of the vertices")),
        },
        "tristrips" => {
            return Err(ReadError::new("strips of triangles are not read; save it with faces"));
        }
        _ => {}
    }
    Ok(())
}

fn numbers(property: &Property) -> Vec<f64> {
    fn all<T: Copy + Into<f64>>(list: &[T]) -> Vec<f64> {
        list.iter().map(|&number| number.into()).collect()
    }
    match property {
        Property::Char(x) => all(&[*x]),
        Property::UChar(x) => all(&[*x]),
        Property::Short(x) => all(&[*x]),
        Property::UShort(x) => all(&[*x]),
        Property::Int(x) => all(&[*x]),
        Property::UInt(x) => all(&[*x]),
        Property::Float(x) => all(&[*x]),
        Property::Double(x) => all(&[*x]),
        Property::ListChar(list) => all(list),
        Property::ListUChar(list) => all(list),
        Property::ListShort(list) => all(list),
        Property::ListUShort(list) => all(list),
        Property::ListInt(list) => all(list),
        Property::ListUInt(list) => all(list),
        Property::ListFloat(list) => all(list),
        Property::ListDouble(list) => all(list),
    }
}
