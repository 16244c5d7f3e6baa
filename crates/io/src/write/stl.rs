//! A solid as binary STL.

use std::io::{self, Write};

use toroidal_figure::unstable::Solid;

pub(super) fn write(solid: &Solid, mut out: impl Write) -> io::Result<()> {
    let triangles = solid.mesh().map_err(io::Error::other)?;
    // A header that began with "solid" would be taken for the text format.
    write!(out, "{:80}", "toroidal; the unit is the millimetre")?;
    out.write_all(&(triangles.len() as u32).to_le_bytes())?;
    for [a, b, c] in triangles {
        let numbers = [(b - a).cross(c - a).normalize_or_zero(), a, b, c]
            .map(|own| own.to_array().map(f32::to_le_bytes));
        out.write_all(numbers.as_flattened().as_flattened())?;
        out.write_all(&[0; 2])?;
    }
    Ok(())
}
