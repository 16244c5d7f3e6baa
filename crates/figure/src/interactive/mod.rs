//! What a page shows that a reader can move: views made of triangles and pieces of lines, with all that can be told of
//! each vertex, edge and face. The page only applies a matrix to these, and projects them.

mod facts;
mod from_picture;
mod in_space;
mod tiled;

use std::collections::HashMap;

use toroidal_core::{Curvature, Point};

use crate::inks::Inks;
use crate::legend_entries::Sample;
use crate::motif::Motif;
use crate::palette::{Ink, MOST_TINTS, Palette, Rgb};
use crate::picture::{Element, Exhibit, has_layers};
use crate::typesetting::in_plain_letters;
use crate::{LegendPlace, Style, Theme};
pub use facts::Column;

/// Where the tints begin in the table of colours, and the colours that follow them.
const FIRST_TINT: u32 = 256;
const BACKGROUND: u32 = FIRST_TINT + MOST_TINTS as u32;
const SURFACE: u32 = BACKGROUND + 1;
const FRAME: u32 = BACKGROUND + 2;

/// A matrix by its columns.
type Matrix = [[f64; 3]; 3];
const IDENTITY: Matrix = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

/// How a point comes to the screen, once the matrix has moved it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Lens {
    /// Its third coordinate is 1.
    #[default]
    Plane,
    /// It lies on the hyperboloid, which is seen as Poincaré's disc.
    Poincare,
    /// The same, as Klein's.
    Klein,
    /// It lies in the unit ball, and is seen in perspective.
    Space,
}

/// The shape of a piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// From one end to the other.
    Line,
    /// The same with gaps.
    Dashes,
    /// An arrowhead between the ends.
    Arrow,
    /// At the first end. In space, the second is the normal there.
    Disc,
    /// The same.
    Square,
}

/// A part of an edge, or a vertex.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    /// Its shape.
    pub form: Form,
    /// Where it is.
    pub ends: [[f64; 3]; 2],
    /// Half its width.
    pub radius: f64,
    /// An index into [`Interactive::colours`].
    pub colour: u32,
    /// What it belongs to.
    pub element: Option<Element>,
}

/// A corner of triangles.
#[derive(Clone, Copy, Debug)]
pub struct Corner {
    /// Where it is.
    pub point: [f64; 3],
    /// Zero but in space.
    pub normal: [f64; 3],
    /// As for a piece.
    pub colour: u32,
    /// What it belongs to.
    pub element: Option<Element>,
}

/// A line of text that moves with its view.
#[derive(Clone, Debug, serde::Serialize)]
pub struct Words {
    /// What it says.
    pub text: String,
    /// Its middle.
    pub at: [f64; 3],
    /// The size of its type; 0 for one that does not grow with the view.
    pub size: f64,
    /// As for a piece.
    pub colour: u32,
}

/// One view on the page.
#[derive(Clone, Debug, Default, serde::Serialize)]
pub struct MovingView {
    /// What the page calls it.
    pub name: &'static str,
    /// How it is projected.
    pub lens: Lens,
    /// The matrix that it starts with.
    pub start: Matrix,
    /// It is drawn once under each of these, the identity first.
    pub copies: Vec<Matrix>,
    /// Half the width and the height that are in sight at first.
    pub extent: Point,
    /// The opposite corners of a box round one copy, in the plane.
    pub bounds: [Point; 2],
    /// In space: how far away the eye is, and how strongly that shows which the surface hides.
    pub distance: f64,
    /// See `distance`.
    pub hidden: f64,
    /// The radius of a vertex that has room. It is 0 if the view is a finished picture, with labels of its own.
    pub ball: f64,
    /// Its text.
    pub words: Vec<Words>,
    /// The corners of its triangles.
    #[serde(skip)]
    pub corners: Vec<Corner>,
    /// Three indices into those for each triangle.
    #[serde(skip)]
    pub triangles: Vec<u32>,
    /// They lie over the triangles, later ones on top.
    #[serde(skip)]
    pub pieces: Vec<Piece>,
}

/// All that a page shows.
#[derive(Clone, Debug, Default)]
pub struct Interactive {
    /// Side by side.
    pub views: Vec<MovingView>,
    /// Each colour on a light page, and on a dark one.
    pub colours: Vec<[Rgb; 2]>,
    /// For each row: the shape of its sample, the colours of that, and its words.
    pub legend: Vec<(&'static str, Vec<u32>, String)>,
    /// Those of the vertices.
    pub labels: Vec<String>,
    /// The two vertices of each edge.
    pub ends: Vec<u32>,
    /// The vertices round each face.
    pub faces: Vec<Vec<u32>>,
    /// What is known of the vertices, of the edges and of the faces.
    pub columns: [Vec<Column>; 3],
    extra_colours: HashMap<[Rgb; 2], u32>,
}

fn colour_of(ink: Ink) -> u32 {
    ink.index().into()
}

fn colour_of_face(tint: Option<usize>, bare: u32) -> u32 {
    tint.map_or(bare, |own| FIRST_TINT + own as u32)
}

fn in_both_themes<T>(style: &Style, make: impl Fn(&Style) -> T) -> [T; 2] {
    [Theme::Light, Theme::Dark].map(|theme| make(&Style { theme, ..style.clone() }))
}

impl Interactive {
    /// The views of one graph, whose `motifs` are its flat picture, its scene in space, or both in that order.
    pub fn new(motifs: &[&Motif], style: &Style) -> Self {
        let mut own = Self::default();
        let Some(&first) = motifs.first() else { return own };
        // The page has a size and a legend of its own.
        let bare = Style { size: None, paper: None, legend: LegendPlace::None, ..style.clone() };
        let table = |palette: Palette| {
            let tints =
                (0..MOST_TINTS).map(|index| *palette.tints.get(index).unwrap_or(&palette.surface));
            let inks = Ink::all().map(|ink| palette.ink(ink));
            Vec::from_iter(inks.chain(tints).chain([
                palette.background,
                palette.surface,
                palette.frame,
            ]))
        };
        let [light, dark] = in_both_themes(style, |own| table(first.palette(own)));
        own.colours = light.into_iter().zip(dark).map(<[Rgb; 2]>::from).collect();
        own.add_facts(first, style);
        own.add_legend(first, style);
        let mut faces = Vec::new();
        for motif in motifs {
            let is_sphere = |own: &&Motif| matches!(own, Motif::Surface(scene, _) if scene.tiling.curvature == Curvature::Spherical);
            match motif {
                Motif::Cell(checked) => {
                    faces = tiled::faces_of(checked, style);
                    if checked.upward_on.is_some_and(|pose| has_layers(&checked.drawing, pose)) {
                        own.add_picture("layers", motif, &bare);
                    } else {
                        own.views.push(tiled::of_cell(checked, &faces, &bare));
                    }
                }
                Motif::Surface(scene, _) => own.views.push(tiled::of_tiling(scene, &bare)),
                // The sphere turns already.
                Motif::Space(scene)
                    if is_sphere(&first)
                        && scene.map.as_ref().is_none_or(|map| map.euler() == 2) => {}
                Motif::Space(scene) => own.views.push(in_space::of_scene(scene, &faces, &bare)),
                Motif::Cosets(_) => own.add_picture("cosets", motif, &bare),
                Motif::Chart(_) | Motif::Sheet(_) => {}
            }
        }
        own.views
            .iter_mut()
            .flat_map(|view| &mut view.words)
            .for_each(|own| own.text = in_plain_letters(&own.text, style.math));
        own
    }

    fn add_legend(&mut self, motif: &Motif, style: &Style) {
        let entries = match motif {
            _ if style.legend == LegendPlace::None => Vec::new(),
            Motif::Cosets(cosets) => cosets.legend(0..cosets.levels.len().min(4)),
            _ => motif.legend(),
        };
        for entry in entries {
            let (shape, colours) = match entry.sample {
                Sample::Line(ink) => ("line", vec![colour_of(ink)]),
                Sample::Bold(ink) => ("bold", vec![colour_of(ink)]),
                Sample::Arrow(ink) => ("arrow", vec![colour_of(ink)]),
                Sample::Vertex(ink, is_square) => {
                    (if is_square { "square" } else { "disc" }, vec![colour_of(ink)])
                }
                Sample::Scale => (
                    "scale",
                    (0..crate::palette::SCALE_STEPS)
                        .map(|step| colour_of(Ink::Scale(step)))
                        .collect(),
                ),
                Sample::Face(tint) => ("square", vec![colour_of_face(Some(tint), SURFACE)]),
                Sample::Coset(_) | Sample::Heading => ("none", Vec::new()),
            };
            self.legend.push((shape, colours, in_plain_letters(&entry.text, style.math)));
        }
    }
}

impl MovingView {
    fn new(name: &'static str, lens: Lens) -> Self {
        Self {
            name,
            lens,
            start: IDENTITY,
            copies: vec![IDENTITY],
            extent: [1.04; 2],
            ..Self::default()
        }
    }

    /// Adds a line through `points`.
    fn add_line(&mut self, points: &[[f64; 3]], like: Piece) {
        self.pieces
            .extend(points.windows(2).map(|pair| Piece { ends: [pair[0], pair[1]], ..like }));
    }

    /// Adds an edge of the graph through `points`, whose usual half width is `radius`.
    fn add_edge(
        &mut self,
        inks: &Inks,
        edge: toroidal_core::Edge,
        points: &[[f64; 3]],
        radius: f64,
    ) {
        let Some(ink) = inks.edge(edge) else { return };
        let form = if inks.look(edge).is_dashed { Form::Dashes } else { Form::Line };
        let radius = radius * if inks.stands_out(edge) { 2.2 } else { 1.0 };
        let like = Piece::new(form, radius, colour_of(ink), Some(Element::Edge(edge)));
        self.add_line(points, like);
        let middle = &points[(points.len() - 2) / 2..][..2];
        if inks.is_arrow(edge) {
            self.add_line(middle, Piece { form: Form::Arrow, ..like });
        }
        let at = [0, 1, 2].map(|axis| middle[0][axis].midpoint(middle[1][axis]));
        self.add_name(inks.lettering.edge(edge), at);
    }

    fn add_name(&mut self, name: Option<String>, at: [f64; 3]) {
        self.words.extend(name.map(|text| Words {
            text,
            at,
            size: 0.0,
            colour: colour_of(Ink::Plain),
        }));
    }

    fn add_vertex(
        &mut self,
        inks: &Inks,
        vertex: toroidal_core::Vertex,
        ends: [[f64; 3]; 2],
        radius: f64,
    ) {
        let form = if inks.is_square(vertex) { Form::Square } else { Form::Disc };
        self.pieces.push(Piece {
            ends,
            ..Piece::new(
                form,
                radius,
                colour_of(inks.vertex(vertex)),
                Some(Element::Vertex(vertex)),
            )
        });
    }

    /// Adds the `triangles` on these `points`, which are no part of a surface in space.
    fn add_triangles(
        &mut self,
        points: impl Iterator<Item = [f64; 3]>,
        triangles: &[u32],
        colour: u32,
        element: Option<Element>,
    ) {
        let first = self.corners.len() as u32;
        self.corners.extend(points.map(|point| Corner {
            point,
            normal: [0.0; 3],
            colour,
            element,
        }));
        self.triangles.extend(triangles.iter().map(|own| first + own));
    }
}

impl Piece {
    fn new(form: Form, radius: f64, colour: u32, element: Option<Element>) -> Self {
        Self { form, ends: [[0.0; 3]; 2], radius, colour, element }
    }
}

/// The triangles of a polygon, as indices of its `corners`.
fn triangulated(corners: impl IntoIterator<Item = Point>) -> Vec<u32> {
    let mut triangles = Vec::new();
    earcut::Earcut::new().earcut(corners, &[], &mut triangles);
    triangles
}
