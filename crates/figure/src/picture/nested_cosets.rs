//! Paints a chain of cosets, level by level, down to discs of a few pixels. An arc between two cosets of a ring stands
//! for all edges of one generator between them.

use std::f64::consts::{PI, TAU};

use toroidal_core::{Point, Vertex};

use super::layout::Layout;
use super::{Anchor, Element, Paint, Pen, Picture, cosets};
use crate::legend_entries::{LegendEntry, Sample};
use crate::nested_cosets::{CosetDisc, CosetLevel, CosetView, NestedCosets};
use crate::palette::{Ink, Palette, SCALE_STEPS};
use crate::{Labelling, Style};

const SIDE: f64 = 1600.0;
/// The least radius of a disc on paper, in pixels.
const LEAST_RADIUS: f64 = 1.1;
/// No level has more discs or more arcs than this.
const MOST_SHAPES: usize = 60_000;

type Discs = Vec<(Vec<usize>, CosetDisc)>;

impl Picture {
    /// The whole group, with a title and a legend.
    pub(crate) fn nested_cosets(cosets: &NestedCosets, style: &Style) -> Self {
        let layout = |depth: usize| {
            let title = LegendEntry {
                sample: Sample::Heading,
                text: crate::typesetting::with_exponents(&cosets.title),
            };
            Layout::new(
                [SIDE; 2],
                [Pen::new(style).type_size; 2],
                [vec![title], cosets.legend(0..depth)].concat(),
                style,
            )
        };
        // Paper, and a page with more pixels, have room for smaller discs.
        let enlarged =
            style.room().map_or(1.0, |[width, height]| (width.min(height) / SIDE).max(1.0));
        let least = LEAST_RADIUS / if style.paper.is_some() { 4.0 } else { enlarged };
        let view = |layout: &Layout| {
            let mut view = CosetView::whole([SIDE * layout.factor; 2]);
            view.disc.centre = [0, 1].map(|axis| view.disc.centre[axis] + layout.corner[axis]);
            CosetView { page: view.disc.centre.map(|own| 2.0 * own), ..view }
        };
        // The legend depends on the depth that is shown, and that on the room which the legend leaves.
        let (_, depth) =
            Self::cosets_in_view(cosets, &view(&layout(cosets.levels.len().min(3))), least, style);
        let (layout, levels) = (layout(depth), &cosets.levels[..depth]);
        let smallest =
            levels.iter().fold(view(&layout).disc.radius, |radius, level| radius * level.radius());
        let mut picture = layout.picture(&cosets.palette(style), style);
        picture
            .layers
            .extend(Self::cosets_in_view(cosets, &view(&layout), 0.999 * smallest, style).0.layers);
        picture.title.clone_from(&cosets.title);
        picture.description = "A chain of cosets. No claim is made about crossings.".into();
        picture
    }

    /// What is in `view`, with no disc under this `least` radius, and the number of levels that it reaches to.
    pub fn cosets_in_view(
        cosets: &NestedCosets,
        view: &CosetView,
        least: f64,
        style: &Style,
    ) -> (Self, usize) {
        let palette = cosets.palette(style);
        let mut picture = Self::new(view.page, palette.background, &Style::default());
        let mut levels: Vec<Discs> = vec![vec![(view.address.clone(), view.disc)]];
        for level in &cosets.levels[view.address.len()..] {
            let outer = &levels[levels.len() - 1];
            let is_seen =
                outer.first().is_some_and(|(_, disc)| disc.radius * level.radius() >= least);
            if !is_seen || outer.len() * level.count > MOST_SHAPES {
                break;
            }
            let inner = outer.iter().flat_map(|(address, disc)| {
                let all = (0..level.count).map(|index| (index, disc.inner(level, index)));
                all.filter(|(_, own)| own.is_on(view.page))
                    .map(|(index, own)| ([&address[..], &[index]].concat(), own))
            });
            levels.push(inner.collect());
        }
        let deepest = view.address.len() + levels.len() - 1;
        for (depth, discs) in (view.address.len()..).zip(&levels) {
            picture.add_discs(cosets, discs, [depth, deepest], &palette);
            if depth < deepest {
                picture.add_arcs(&cosets.levels[depth], discs, &palette);
            }
        }
        if view.address.is_empty() && style.labels != Labelling::Never {
            picture.add_names(cosets, view.disc, Pen::new(style), &palette);
        }
        picture.add_walk(cosets, view, deepest, &palette);
        (picture, deepest)
    }

    fn add_discs(
        &mut self,
        cosets: &NestedCosets,
        discs: &Discs,
        [depth, deepest]: [usize; 2],
        palette: &Palette,
    ) {
        let Some(radius) =
            discs.first().map(|(_, disc)| disc.radius).filter(|_| depth > 0 || deepest == 0)
        else {
            return;
        };
        let plain = match (depth == deepest, radius < 4.0 || depth == cosets.levels.len()) {
            (true, true) => Paint::fill(palette.frame),
            _ => cosets::paint(depth + 1, (0.02 * radius).clamp(0.3, 1.2), palette),
        };
        let coloured =
            cosets.coloured(deepest).filter(|&(from, _)| depth >= from && depth == deepest);
        let step = |address: &[usize]| {
            let (from, most) = coloured?;
            Some(
                (cosets.distance(&address[..from])? * u32::from(SCALE_STEPS - 1) / most.max(1))
                    as u8,
            )
        };
        let mut steps = Vec::from_iter(
            discs.iter().map(|(address, disc)| (step(address), disc.centre, address)),
        );
        steps.sort_by_key(|own| own.0);
        for (step, centre, address) in steps {
            let paint = step.map_or(plain, |step| Paint::fill(palette.ink(Ink::Scale(step))));
            let coset = Element::Vertex(Vertex(cosets.number(address) as u32));
            self.layer("cosets", paint, &[]).of(coset, false).disc(centre, radius);
        }
    }

    fn add_arcs(&mut self, level: &CosetLevel, discs: &Discs, palette: &Palette) {
        let Some(outer) = discs.first().map(|(_, disc)| disc.radius) else { return };
        let all: usize = level.joined.iter().flat_map(|own| &own.1).map(Vec::len).sum();
        let degree = 2.0 * all as f64 / level.count as f64;
        let width = (0.16 * outer * level.radius() / degree.max(1.0).powf(0.75)).min(9.0);
        if discs.len() * all > MOST_SHAPES || outer < 8.0 {
            return;
        }
        let opacity = if level.is_ring() {
            (width / 0.25).min(0.85)
        } else {
            (6.0 / degree).clamp(0.04, 0.7)
        };
        for (order, (generator, pairs)) in level.joined.iter().enumerate() {
            let paint = Paint {
                opacity,
                ..Paint::stroke(palette.ink(Ink::hue(*generator)), width.max(0.25))
            };
            // The arcs of several generators between two cosets lie side by side.
            let bend = 1.0 - 0.5 * order as f64 / level.joined.len() as f64;
            let layer = self.layer("edges", paint, &[]);
            for (_, disc) in discs {
                pairs.iter().flatten().for_each(|&pair| layer.line(arc(*disc, level, pair, bend)));
            }
        }
    }

    fn add_names(&mut self, cosets: &NestedCosets, whole: CosetDisc, pen: Pen, palette: &Palette) {
        let Some(level) = cosets.levels.first().filter(|own| own.is_ring()) else { return };
        let size =
            if pen.is_tight { pen.type_size } else { (0.034 * whole.radius).clamp(11.0, 30.0) };
        for (index, name) in cosets.names.iter().enumerate().filter(|(_, name)| name.len() <= 4) {
            let at = whole.at(0.965 + size / whole.radius, whole.inner(level, index).turn);
            self.layer("labels", Paint::fill(palette.plain), &[]).text(
                name,
                at,
                size,
                Anchor::Middle,
            );
        }
    }

    /// Each element stands at the centre of its smallest coset in sight. Steps that leave the view are left out.
    fn add_walk(
        &mut self,
        cosets: &NestedCosets,
        view: &CosetView,
        deepest: usize,
        palette: &Palette,
    ) {
        let Some((_, addresses)) = &cosets.walk else { return };
        let place = |address: &Vec<usize>| {
            let below = cosets.levels.iter().zip(address).take(deepest).skip(view.address.len());
            address.starts_with(&view.address).then(|| {
                below.fold(view.disc, |disc, (level, &index)| disc.inner(level, index)).centre
            })
        };
        let mut places = Vec::from_iter(addresses.iter().map(place));
        places.dedup();
        let steps = Vec::from_iter(
            places.windows(2).filter_map(|pair| Some([pair[0]?, pair[1]?])).take(MOST_SHAPES),
        );
        let (colour, width) = (palette.ink(Ink::Marked), view.page[0].min(view.page[1]) / 450.0);
        for paint in [Paint::stroke(palette.background, 2.0 * width), Paint::stroke(colour, width)]
        {
            steps.iter().for_each(|&step| self.layer("highlight", paint, &[]).line(step));
        }
        let marks = self.layer("highlight", Paint::fill(colour), &[]);
        for &[from, to] in &steps {
            marks.arrowhead([0, 1].map(|axis| from[axis].midpoint(to[axis])), to, 6.0 * width);
        }
        places.iter().flatten().take(MOST_SHAPES).for_each(|&at| marks.disc(at, 1.3 * width));
    }
}

/// From rim to rim of two cosets. In a ring it leaves each towards the centre, as a geodesic of the Poincaré disc does.
fn arc(outer: CosetDisc, level: &CosetLevel, pair: [usize; 2], bend: f64) -> Vec<Point> {
    let [from, to] = pair.map(|index| outer.inner(level, index));
    if !level.is_ring() {
        return vec![from.centre, to.centre];
    }
    let ends = [from, to].map(|disc| disc.at(1.0, disc.turn + PI));
    let apart = (TAU * pair[0].abs_diff(pair[1]) as f64 / level.count as f64 / 2.0).sin();
    let pull = bend * 0.85 * apart.powf(0.9);
    let handles = ends
        .map(|end| [0, 1].map(|axis| end[axis] + pull * (outer.centre[axis] - end[axis]) * 0.8));
    let stretches = (outer.radius.sqrt() as usize).clamp(4, 40);
    let point = |t: f64| {
        let weights =
            [(1.0 - t).powi(3), 3.0 * t * (1.0 - t).powi(2), 3.0 * t * t * (1.0 - t), t.powi(3)];
        [0, 1].map(|axis| {
            [ends[0], handles[0], handles[1], ends[1]]
                .iter()
                .zip(weights)
                .map(|(own, weight)| weight * own[axis])
                .sum()
        })
    };
    (0..=stretches).map(|step| point(step as f64 / stretches as f64)).collect()
}
