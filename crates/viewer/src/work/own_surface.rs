//! A graph on its own surface, and where the user has travelled to in its universal cover.
//!
//! The tiling is made round the tile or the element at the centre. A drag changes only one isometry, until
//! that has gone so far that the tiling is made anew. So no number grows, however far one goes.

use std::collections::VecDeque;
use std::sync::Arc;

use toroidal::graphs::{CayleyMap, Curvature, Subject, SurfaceDrawing};
use toroidal::io::{Style, printable};
use toroidal::tasks::{
    AnnotationOptions, Drawer, SharedOptions, SurfaceChoice, SurfaceOptions, SurfaceResult,
};
use toroidal_core::unstable::{CayleyViewpoint, Isometry, SurfacePoint, ViewRange, Viewpoint};
use toroidal_figure::unstable::SurfaceScene;

use super::task::TaskError;
use super::{Destination, Showing, Workbench};
use crate::render::GpuTiling;

/// A permutation group with more elements is not listed.
pub(super) const MOST_LISTED: u64 = 5000;
const VIEW_RANGE: ViewRange =
    ViewRange { distance: 6.0, smallest: 0.006, corners: 12_000, needed: 0.0 };
/// The tiling is made anew after this distance in the hyperbolic plane, or so many edges in the flat one.
const STRIDES: [f64; 2] = [0.7, 3.0];
/// The flat plane is tiled out to so many edges.
const FLAT_REACH: f64 = 28.0;
/// Edges walked in a second.
const PACE: f64 = 3.0;
/// What was walked is forgotten beyond this distance, where precision would run out.
const REMEMBERED: f64 = 16.0;

enum Source {
    Tiles(Arc<Subject>, SurfaceDrawing, Viewpoint),
    Group(CayleyMap, CayleyViewpoint, usize),
}

pub(crate) struct SurfaceView {
    pub(crate) result: Arc<SurfaceResult>,
    source: Source,
    pub(crate) scene: SurfaceScene,
    /// `None` until it is first shown on this device.
    pub(crate) gpu_tiling: Option<GpuTiling>,
    /// From the coordinates of the scene to those of the picture.
    pub(crate) isometry: Isometry,
    /// The usual length of an edge.
    pub(crate) room: f64,
    /// The frames of the elements that a word has passed, in the scene, and the steps that are left.
    pub(crate) walked: Vec<Isometry>,
    steps: VecDeque<Isometry>,
    /// Whether the picture follows that walk.
    pub(crate) is_following: bool,
    /// What the status line says of it.
    pub(crate) state: String,
}

impl Source {
    fn scene(
        &mut self,
        moved: Isometry,
        room: f64,
        style: &Style,
    ) -> Result<SurfaceScene, TaskError> {
        let range = |curvature| match curvature {
            Curvature::Flat => ViewRange {
                distance: FLAT_REACH * room,
                smallest: 0.0,
                corners: 40_000,
                needed: 0.0,
            },
            _ => VIEW_RANGE,
        };
        Ok(match self {
            Self::Tiles(subject, drawing, viewpoint) => {
                viewpoint.isometry = moved * viewpoint.isometry;
                SurfaceScene::of_drawing(
                    subject,
                    drawing,
                    viewpoint,
                    range(drawing.curvature()),
                    style,
                )
            }
            Self::Group(map, viewpoint, radius) => {
                viewpoint.isometry = moved * viewpoint.isometry;
                let (tiling, subject, _) =
                    map.tiling(viewpoint, *radius, range(map.curvature()))?;
                SurfaceScene::of_cayley_map(subject, map, tiling, style)
            }
        })
    }
}

impl SurfaceView {
    /// `None` if the surface is the torus.
    fn new(
        subject: Arc<Subject>,
        mut wanted: SurfaceOptions,
        is_annotated: bool,
        SharedOptions { options, is_3d, .. }: SharedOptions,
        style: &Style,
    ) -> Result<Option<Self>, TaskError> {
        let drawer = Drawer::new(options)?;
        let whole = wanted.clone();
        // A Cayley map is made as one goes, unless its colours or its surface in space need the whole graph.
        let may_be_group =
            subject.colouring.is_some() && subject.embedding.is_none() && !is_annotated && !is_3d;
        wanted.radius = wanted.radius.or(may_be_group.then_some(usize::MAX));
        let result = drawer
            .draw_on_surface(&*subject, &wanted)
            .or_else(|_| drawer.draw_on_surface(&*subject, &whole))?;
        let result =
            if is_3d && result.on_torus().is_none() { result.in_space(&drawer) } else { result };
        let (mut source, curvature) = match (result.tiles(), result.cayley_map()) {
            _ if result.on_torus().is_some() => return Ok(None),
            (Some(tiles), _) => {
                (Source::Tiles(subject, tiles.clone(), tiles.viewpoint()), tiles.curvature())
            }
            (None, Some(map)) => (
                Source::Group(map.clone(), map.viewpoint(), wanted.radius.unwrap_or(usize::MAX)),
                map.curvature(),
            ),
            (None, None) => return Ok(None),
        };
        let isometry = Isometry::turn(0.0, curvature);
        let mut scene = source.scene(isometry, 1.0, style)?;
        let room = scene.usual_room();
        if curvature == Curvature::Flat {
            scene = source.scene(isometry, room, style)?;
        }
        let state = match result.tiles() {
            Some(tiles) => format!("{}, {}", result.surface_name(), tiles.check()),
            None => format!("a Cayley map on {}", result.surface_name()),
        };
        Ok(Some(Self {
            result: result.into(),
            source,
            scene,
            gpu_tiling: None,
            isometry,
            room,
            walked: Vec::new(),
            steps: VecDeque::new(),
            is_following: false,
            state,
        }))
    }

    pub(crate) fn has_words(&self) -> bool {
        matches!(self.source, Source::Group(..))
    }

    /// The label of the vertex that is nearest the centre.
    pub(crate) fn nearest(&self) -> String {
        let nearest = self
            .scene
            .tiling
            .vertices
            .iter()
            .min_by_key(|own| (self.isometry * own.point).size().to_bits());
        nearest.map_or_else(String::new, |own| self.scene.subject.labels.get(own.vertex).into())
    }

    fn make_anew(&mut self, style: &Style) -> Result<(), TaskError> {
        let still = Isometry::turn(0.0, self.scene.tiling.curvature);
        let moved = std::mem::replace(&mut self.isometry, still);
        self.walked.iter_mut().for_each(|frame| *frame = (moved * *frame).renormalised());
        if self.scene.tiling.curvature == Curvature::Hyperbolic {
            let lost = self.walked.iter().rposition(|frame| frame.centre().size() > REMEMBERED);
            self.walked
                .drain(..lost.map_or(0, |last| last + 1).min(self.walked.len().saturating_sub(1)));
        }
        self.scene = self.source.scene(moved, self.room, style)?;
        self.gpu_tiling = None;
        Ok(())
    }
}

impl Workbench {
    /// Shows the graph on another surface.
    pub(crate) fn choose_surface(&mut self, surface: SurfaceChoice) {
        let Some(document) = &self.document else { return };
        if surface == SurfaceChoice::Torus && document.subject.unlisted_group.is_some() {
            let (origin, before) = (
                document.source.origin.clone(),
                std::mem::replace(&mut self.surface.surface, surface),
            );
            self.go_to(Destination::Open(origin));
            // If that fails, its surface stays.
            self.surface.surface = before;
            return;
        } else if surface == SurfaceChoice::Plane {
            return self.draw_in_plane();
        } else if surface == SurfaceChoice::Torus {
            (self.surface.surface, self.surface_view, self.task, self.revision) =
                (surface, None, None, self.revision + 1);
            return self.follow_surface();
        }
        let (subject, style) = (Arc::clone(&document.subject), self.style.clone());
        let is_annotated = self.shared.annotation != AnnotationOptions::default()
            || !subject.annotation.marks.is_empty();
        let mut wanted = self.surface.clone();
        wanted.surface = surface;
        let work = move |request: toroidal::Request| {
            SurfaceView::new(subject, wanted, is_annotated, request.shared, &style)
        };
        self.start("finding its surface", work, move |own, view| {
            own.notice =
                view.as_ref().map_or(Some("its own surface is the torus".into()), |view| {
                    let is_only_flat = own.shared.is_3d && view.has_words();
                    let of_tiling = is_only_flat
                        .then(|| "a group that is not listed is not shown in space".into());
                    of_tiling.or(view.result.warning().filter(|_| !view.has_words()))
                });
            (own.surface.surface, own.surface_view, own.cosets, own.revision) =
                (surface, view, None, own.revision + 1);
            own.follow_surface();
        });
    }

    /// The result, if it is on a surface in space.
    pub(crate) fn in_space(&self) -> Option<&Arc<SurfaceResult>> {
        self.surface_view
            .as_ref()
            .map(|view| &view.result)
            .filter(|result| result.space().is_some())
    }

    /// Whether the scene that is shown lies on a mesh.
    pub(crate) fn shows_mesh(&self) -> bool {
        self.shown.as_ref().is_some_and(|shown| shown.gpu_scene.scene.as_ref().mesh.is_some())
    }

    /// A scene on a mesh comes and goes with the drawing in space.
    fn follow_surface(&mut self) {
        if self.shows_mesh() {
            (self.shown, self.style.camera, self.is_stale) = (None, None, true);
        }
        if self.in_space().is_some() {
            self.show(Showing::Torus);
        }
    }

    /// Shows the graph on its surface in space too, or only flat.
    pub(crate) fn choose_space(&mut self, is_3d: bool) {
        (self.shared.is_3d, self.style.camera) = (is_3d, None);
        self.choose_surface(self.surface.surface);
    }

    /// Makes the tiling anew, as after a change of style.
    pub(crate) fn retile(&mut self) {
        if let Some(Err(cause)) = self.surface_view.as_mut().map(|own| own.make_anew(&self.style)) {
            self.fail(cause);
        }
        self.revision += 1;
    }

    /// Moves the picture so that one of its points comes to another.
    pub(crate) fn carry(&mut self, from: SurfacePoint, to: SurfacePoint) {
        let Some(view) = &mut self.surface_view else { return };
        view.isometry = (Isometry::carrying(from, to) * view.isometry).renormalised();
        let stride = match view.scene.tiling.curvature {
            Curvature::Spherical => f64::MAX,
            Curvature::Flat => STRIDES[1] * view.room,
            Curvature::Hyperbolic => STRIDES[0],
        };
        if view.isometry.centre().size() > stride {
            self.retile();
        }
        self.revision += 1;
    }

    /// Starts to walk `word` from the element at the centre.
    pub(crate) fn walk(&mut self, word: &str) {
        self.retile();
        let Some(SurfaceView {
            source: Source::Group(map, viewpoint, _),
            walked,
            steps,
            is_following,
            ..
        }) = &mut self.surface_view
        else {
            return;
        };
        match map.walk(word) {
            Ok(letters) => {
                (*walked, *steps, *is_following, self.error) =
                    (vec![viewpoint.isometry], letters.into(), true, None)
            }
            Err(cause) => self.fail(cause),
        }
    }

    /// Follows the walk for so many `seconds`.
    pub(crate) fn walk_on(&mut self, seconds: f64) {
        let Some(view) = self.surface_view.as_mut().filter(|own| own.is_following) else { return };
        let Some(&last) = view.walked.last() else { return };
        let (goal, origin) =
            ((view.isometry * last).centre(), SurfacePoint::origin(view.scene.tiling.curvature));
        let share = PACE * view.room * seconds / goal.size().max(1e-12);
        if share < 1.0 {
            return self.carry(origin.towards(goal, share), origin);
        }
        view.isometry = Isometry::carrying(goal, origin) * view.isometry;
        self.retile();
        let Some(view) = &mut self.surface_view else { return };
        let Source::Group(_, viewpoint, _) = &view.source else { return };
        // Errors grow exponentially along a walk, so each step starts from the tiling's own frame.
        match view.steps.pop_front() {
            Some(step) => view.walked.push(viewpoint.isometry * step),
            None => {
                view.is_following = false;
                self.notice = Some(format!("the word leads to {}", printable(&view.nearest())));
            }
        }
    }
}
