//! Glues a projective plane from triangles, and finds the Petersen graph as its dual.
//!
//! `cargo run -p toroidal --example surfaces`

use toroidal::Error;
use toroidal::graphs::FaceList;

fn main() -> Result<(), Error> {
    // Half of an icosahedron: five triangles round vertex 5, and five that close up behind them.
    let triangles = (0..5).flat_map(|i| [[5, i, (i + 1) % 5], [i, (i + 1) % 5, (i + 3) % 5]]);
    let faces = FaceList::new(6, &Vec::from_iter(triangles.map(Vec::from)))?;
    let embedding = faces.embedding().expect("these triangles make a surface");
    println!("K6 lies on {}", embedding.surface());

    let dual = embedding.map().dual();
    println!(
        "its dual has {} vertices and {} faces",
        dual.graph().vertex_count(),
        dual.face_count()
    );
    assert!(!dual.is_orientable() && dual.euler() == 1);

    // The verdict on a map is about its surface. The bare graph does fit the torus.
    println!("as a map: {}", toroidal::draw(&dual)?.verdict);
    println!("as a graph: {}", toroidal::draw(dual.graph())?.verdict);
    Ok(())
}
