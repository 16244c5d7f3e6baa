//! One SVG page of plots: time against size or batch for each task, and error against sweeps.

use std::collections::BTreeMap;

use plotters::coord::Shift;
use plotters::prelude::*;
use toroidal::io::printable;

use super::AnyError;
use super::record::{Record, Row};

const PANEL: (u32, u32) = (620, 430);
const LINE: u32 = 17;
/// Okabe and Ito's colours, which colour-blind people can tell apart.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];

struct Plot {
    title: String,
    axes: [&'static str; 2],
    is_logarithmic: bool,
    series: BTreeMap<String, Vec<(f64, f64)>>,
}

fn plots(record: &Record) -> Vec<Plot> {
    let mut plots: Vec<Plot> = Vec::new();
    let mut add = |title: String, axes, name, point| {
        if !plots.iter().any(|plot| plot.title == title) {
            plots.push(Plot {
                title: title.clone(),
                axes,
                is_logarithmic: axes[0] != "sweeps",
                series: BTreeMap::new(),
            });
        }
        if let Some(plot) = plots.iter_mut().find(|plot| plot.title == title) {
            plot.series.entry(name).or_default().push(point);
        }
    };
    for row in &record.rows {
        let unbatched = |row: &Row| {
            (row.task.clone(), row.vertices, row.graphs, Row { graphs: 1, ..row.clone() }.series())
        };
        if record
            .rows
            .iter()
            .any(|other| other.batch != row.batch && unbatched(other) == unbatched(row))
        {
            let name = format!("{} of {} vertices, {}", row.graphs, row.vertices, unbatched(row).3);
            let point = (row.batch as f64, row.median);
            add(format!("{}, by batch", row.task), ["graphs in a call", "seconds"], name, point);
        } else {
            let point = (row.vertices.max(1) as f64, row.median);
            add(row.task.clone(), ["vertices", "seconds"], row.series(), point);
        }
    }
    for curve in &record.convergence {
        for &point in &curve.points {
            let axes = ["sweeps", "furthest from the limit"];
            add("error of averaging".into(), axes, curve.name.clone(), point);
        }
    }
    plots
}

pub(super) fn svg(record: &Record) -> Result<String, AnyError> {
    let (plots, mut text) = (plots(record), String::new());
    let columns = plots.len().clamp(1, 2);
    let rows = plots.len().div_ceil(columns).max(1);
    let legend = LINE * plots.iter().map(|plot| plot.series.len() as u32).max().unwrap_or(0);
    let size = (PANEL.0 * columns as u32, (PANEL.1 + legend) * rows as u32 + 3 * LINE);
    let page = SVGBackend::with_string(&mut text, size).into_drawing_area();
    page.fill(&WHITE)?;
    let (body, foot) = page.split_vertically(size.1 - 3 * LINE);
    for (line, part) in (0..).zip(super::tables::describe(&record.machine).splitn(2, "; ")) {
        foot.draw_text(part, &("sans-serif", 14).into(), (20, 8 + line * LINE as i32))?;
    }
    plots
        .iter()
        .zip(body.split_evenly((rows, columns)))
        .try_for_each(|(plot, area)| draw(plot, &area))?;
    page.present()?;
    drop((page, body, foot));
    Ok(text)
}

fn draw(plot: &Plot, area: &DrawingArea<SVGBackend, Shift>) -> Result<(), AnyError> {
    let place = |&(x, y): &(f64, f64)| {
        (if plot.is_logarithmic { x.log10() } else { x }, y.max(1e-16).log10())
    };
    let range = |coordinate: fn((f64, f64)) -> f64| {
        let values = plot.series.values().flatten().map(place).map(coordinate);
        let (low, high) = values
            .fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        (low + 0.05).floor().min(low)..(high - 0.05).ceil().max(high).max(low.floor() + 1.0)
    };
    let power = |exponent: &f64| match exponent.round() {
        whole if (whole - exponent).abs() > 1e-6 => String::new(),
        whole @ -3.0..=5.0 => 10f64.powi(whole as i32).to_string(),
        whole => format!("1e{whole}"),
    };
    let (across, up) = (range(|point| point.0), range(|point| point.1));
    let ticks = |range: &std::ops::Range<f64>| ((range.end - range.start) as usize + 2).min(10);
    let (top, below) = area.split_vertically(PANEL.1 - 10);
    let mut chart = ChartBuilder::on(&top)
        .caption(&plot.title, ("sans-serif", 20))
        .margin(14)
        .margin_right(30)
        .x_label_area_size(42)
        .y_label_area_size(66)
        .build_cartesian_2d(across.clone(), up.clone())?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .x_labels(ticks(&across))
        .y_labels(ticks(&up))
        .label_style(("sans-serif", 15))
        .x_desc(plot.axes[0])
        .y_desc(plot.axes[1])
        .x_label_formatter(&|x| if plot.is_logarithmic { power(x) } else { x.to_string() })
        .y_label_formatter(&power)
        .draw()?;
    for (index, (name, points)) in plot.series.iter().enumerate() {
        let mut points = Vec::from_iter(points.iter().map(place));
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        let colour = COLOURS[index % COLOURS.len()];
        // Once the colours are used up, the dots are hollow.
        let dot = if index < COLOURS.len() { colour.filled() } else { colour.stroke_width(1) };
        chart.draw_series(LineSeries::new(points.clone(), colour.stroke_width(2)))?;
        let marked = points.into_iter().filter(|_| plot.is_logarithmic);
        chart.draw_series(marked.map(|point| Circle::new(point, 4, dot)))?;
        let y = (LINE * index as u32) as i32;
        below.draw(&Circle::new((86, y + 5), 4, dot))?;
        below.draw_text(&printable(name), &("sans-serif", 15).into(), (98, y))?;
    }
    Ok(())
}
