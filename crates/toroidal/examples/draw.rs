//! Draws a graph of your own, and saves it as data, as a picture and as a 3D model.
//!
//! `cargo run -p toroidal --example draw`

use toroidal::Error;
use toroidal::graphs::{Graph, Subject};
use toroidal::io::{Style, Theme};

fn main() -> Result<(), Error> {
    // Three houses, each joined to three utilities: K3,3, which has no drawing in the plane.
    let names = ["Ash", "Birch", "Cedar", "gas", "water", "power"];
    let pipes = (0..3).flat_map(|house| (3..6).map(move |utility| (house, utility)));
    let labels = Vec::from(names.map(String::from));
    let graph = Subject::from(Graph::new(names.len(), pipes)?).with_labels(labels.into());

    let result = toroidal::draw(&graph)?;
    println!("{result}");
    assert!(result.certificate.is_crossing_free());

    result.save(&graph, "utilities.json")?;
    result.save(&graph, "utilities.glb")?;
    let mut style = Style::default();
    style.theme = Theme::Dark;
    result.report(&graph).save("utilities.svg", &style)?;
    println!("wrote utilities.json, utilities.glb and utilities.svg");
    Ok(())
}
