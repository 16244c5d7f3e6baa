//! Walks the faces of each torus embedding of K5, and shrinks K8 to an obstruction.
//!
//! `cargo run -p toroidal --example embeddings`

use toroidal::Error;
use toroidal::graphs::Control;
use toroidal::tasks::{Drawer, EmbedOptions, Options};

fn main() -> Result<(), Error> {
    // The embeddings are found as they are asked for, so a loop may stop at any of them.
    for map in toroidal::open("K5")?.graph.embeddings(&Control::default()) {
        let map = map?;
        let corners =
            |face| Vec::from_iter(map.boundary(face).map(|dart| map.graph().tail(dart).0));
        println!("{:?}", Vec::from_iter(map.faces().map(corners)));
        assert_eq!(map.euler(), 0);
    }

    let mut wanted = EmbedOptions::default();
    wanted.obstruction = true;
    let result = Drawer::new(Options::default())?.embed(&toroidal::open("K8")?, wanted)?;
    println!("{result}");
    assert!(result.obstruction.is_some_and(|edges| edges.len() < 28));
    Ok(())
}
