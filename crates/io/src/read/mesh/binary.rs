//! PLY and STL, each of which may be text or binary.

use ply_rs_bw::parser::{Parser, Reader};
use ply_rs_bw::ply::{DefaultElement, Property};
use toroidal_core::Subject;

use super::Mesh;
use super::text::stl_corners;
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
    // Some programs begin a binary file with the word that marks text.
    let is_text = bytes.trim_ascii_start().starts_with(b"solid") && !is_binary_stl(bytes, true);
    let points = if is_text {
        stl_corners(&String::from_utf8_lossy(bytes))?
    } else {
        binary_corners(bytes)?
    };
    options.check_size(0, points.len() / 3)?;
    let polygons =
        (0..points.len()).step_by(3).map(|first| Vec::from_iter(first..first + 3)).collect();
    let loose = Mesh { points, polygons, lines: Vec::new() };
    // Adding 0 turns −0 into 0.
    let (mesh, _) = loose.merged(|v| Some(loose.points[v].map(|x| (x + 0.0).to_bits() as i64)));
    mesh.finish(0, options)
}

/// In each triangle they follow its normal.
fn binary_corners(bytes: &[u8]) -> Result<Vec<[f64; 3]>, ReadError> {
    let count =
        bytes.get(80..).and_then(<[u8]>::first_chunk).map(|&own| u32::from_le_bytes(own) as usize);
    let triangles =
        count.and_then(|count| bytes[STL_HEADER..].as_chunks::<STL_TRIANGLE>().0.get(..count));
    let triangles =
        triangles.ok_or_else(|| ReadError::new("the STL file is damaged or cut short"))?;
    let corner = |own: &[u8; 12]| {
        [0, 1, 2].map(|axis| f64::from(f32::from_le_bytes(own.as_chunks().0[axis])))
    };
    Ok(triangles.iter().flat_map(|own| own[12..].as_chunks().0).map(corner).collect())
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
