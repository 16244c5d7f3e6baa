//! The two other kinds of drawing, each with a time limit, saved as a picture and printed as JSON.
//!
//! `cargo run -p toroidal --example xyz_and_upward`

use std::time::Duration;

use toroidal::Error;
use toroidal::io::{Export, Style};
use toroidal::tasks::{Drawer, Options, UpwardOptions, XyzOptions, XyzVerdict};
use toroidal::xyz::Goal;

fn main() -> Result<(), Error> {
    let mut options = Options::default();
    options.time_limit = Some(Duration::from_secs(60));
    let drawer = Drawer::new(options)?;

    let mut wanted = XyzOptions::default();
    wanted.optimise = Some(Goal::Volume);
    let pappus = drawer.xyz(&toroidal::open("pappus")?, &wanted)?;
    println!("{pappus}");
    assert_eq!(pappus.verdict, XyzVerdict::Xyz);
    pappus.save("pappus.svg", &Style::default())?;

    // Each edge is an arc from its first end to its second.
    let cube = drawer.upward(&toroidal::open("cube")?, UpwardOptions::default())?;
    println!("{cube}");
    assert_eq!((cube.answer.is_upward, cube.answer.in_plane), (Some(true), Some(false)));
    cube.save("cube.svg", &Style::default())?;
    cube.write_json(&mut std::io::stdout())?;
    Ok(())
}
