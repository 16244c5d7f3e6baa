//! The time to the first frame, and the time and memory of later ones, from 1,000 vertices to a million.

use std::time::Instant;

use toroidal::io::{Camera, Style};
use toroidal_viewer::Renderer;

const VIEW: [u32; 2] = [1000, 772];
const REPEATS: usize = 7;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let start = Instant::now();
    let renderer = Renderer::new()?;
    println!(
        "{} opened in {:.0?}; {} by {} pixels, median of {REPEATS} frames\n",
        renderer.adapter(),
        start.elapsed(),
        VIEW[0],
        VIEW[1]
    );
    println!(
        "| vertices | drawing | first frame | frame | quads | frame, zoomed in | quads | GPU memory | frame against the first row |"
    );
    println!("|---:|---:|---:|---:|---:|---:|---:|---:|---:|");
    let mut smallest = None;
    for side in [32, 100, 316, 1000] {
        let (start, mut style) = (Instant::now(), Style::default());
        let subject = toroidal::graphs::named(
            &format!("grid:{side},{side}"),
            toroidal::graphs::DEFAULT_SIZE_LIMIT,
        )?;
        let outcome = toroidal::draw(&subject)?;
        let drawn = start.elapsed();
        let scene = outcome.report(&subject).scene(&style);
        let staged = start.elapsed() - drawn;
        let mut far = renderer.measure(scene.clone(), &style, VIEW, REPEATS)?;
        // As close as shows about the same number of vertices at each size.
        let mut camera = Camera::new(0.0, 46.0);
        (camera.zoom, camera.target) = (f64::from(side) / 30.0, [0.0, -1.5]);
        style.camera = Some(camera);
        let mut near = renderer.measure(scene, &style, VIEW, REPEATS)?;
        let [frame, zoomed] =
            [&mut far, &mut near].map(|costs| *costs.later.select_nth_unstable(REPEATS / 2).1);
        println!(
            "| {} | {} ms | {} ms | {} ms | {} | {} ms | {} | {:.0} MB | {:.2}× |",
            side * side,
            drawn.as_millis(),
            (staged + far.first).as_millis(),
            frame.as_millis(),
            far.quads,
            zoomed.as_millis(),
            near.quads,
            far.bytes as f64 / 1e6,
            frame.div_duration_f64(*smallest.get_or_insert(frame))
        );
    }
    Ok(())
}
