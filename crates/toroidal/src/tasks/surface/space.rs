//! The same map on a smooth surface in space.

use toroidal_core::{Map, SpaceDrawing};
use toroidal_space::{Failure, in_space};

use super::{Drawn, SurfaceResult};
use crate::drawer::Drawer;
use crate::reason::Reason;

/// What came of laying a map on a surface in space.
#[derive(Clone, Debug)]
pub(super) enum Space {
    /// It has passed its check, unless it was saved.
    Drawn {
        drawing: SpaceDrawing,
        /// How many rotations it shares with its surface, the identity among them.
        rotations: usize,
        /// Why the work on it was cut short, if it was.
        hurry: Option<Reason>,
    },
    /// With the cause.
    Refused(String),
}

impl Space {
    pub(super) fn of_saved(drawing: SpaceDrawing) -> Self {
        Self::Drawn { drawing, rotations: 1, hurry: None }
    }

    pub(super) fn warning(&self) -> Option<String> {
        match self {
            Self::Drawn { hurry, .. } => hurry
                .as_ref()
                .map(|reason| format!("{reason}, so its edges in space are longer than need be")),
            Self::Refused(cause) => Some(format!("it is not drawn in space: {cause}")),
        }
    }
}

impl SurfaceResult {
    /// The same, with its map also laid on a smooth surface in space. Its JSON, its models and its pictures in 3D then show
    /// that. If there can be no such drawing, [`warning`](Self::warning) says why.
    ///
    /// ```
    /// let drawer = toroidal::tasks::Drawer::new(Default::default())?;
    /// let k8 = drawer.draw_on_surface(&toroidal::open("K8")?, &Default::default())?.in_space(&drawer);
    /// let pretzel = k8.space().expect("genus 2 is within the limit");
    /// assert_eq!(pretzel.points().len() as i64 - pretzel.triangles().len() as i64 / 2, -2);
    /// # Ok::<(), toroidal::Error>(())
    /// ```
    pub fn in_space(mut self, drawer: &Drawer) -> Self {
        let (control, Some(map)) = (drawer.control(), self.whole_map()) else { return self };
        let is_sound = |own: &&SpaceDrawing| {
            *own.map() == map && own.check(&control).is_ok_and(|check| check.passes())
        };
        let drawn = || match in_space(&map, drawer.options.seed, &control) {
            Ok(toroidal_space::Drawn { drawing, rotations, is_hurried }) => Space::Drawn {
                drawing,
                rotations,
                hurry: is_hurried.then(|| Reason::stopped(&control)),
            },
            Err(Failure::Stopped(_)) => Space::Refused(Reason::stopped(&control).to_string()),
            Err(failure) => Space::Refused(failure.to_string()),
        };
        self.space = Some(match self.subject.space_drawing.as_ref().filter(is_sound) {
            Some(saved) => Space::of_saved(saved.clone()),
            None if map.graph().is_connected() && map.graph().vertex_count() > 0 => drawn(),
            None => Space::Refused("the graph is not connected".into()),
        });
        self
    }

    /// The map on its surface in space, once it is [`in_space`](Self::in_space).
    pub fn space(&self) -> Option<&SpaceDrawing> {
        if let Some(Space::Drawn { drawing, .. }) = &self.space { Some(drawing) } else { None }
    }

    /// `None` for a tiling, and for a drawing with crossings.
    fn whole_map(&self) -> Option<Map> {
        match &self.drawn {
            Drawn::Torus(result) => {
                result.certificate.is_crossing_free().then(|| result.drawing.map())
            }
            Drawn::Tiles(drawing, _) => Some(drawing.map().clone()),
            Drawn::Tiling(..) => None,
        }
    }

    /// Whether a view in 3D of this kind can be had only by [`in_space`](Self::in_space). The torus has one of its own, and
    /// the sphere has a model with straight edges.
    pub(super) fn lacks_space(&self, is_3d: bool, wants_model: bool) -> bool {
        let needs_space = |map: &Map| is_3d || (wants_model && map.euler() < 2);
        self.space.is_none() && self.tiles().is_some_and(|tiles| needs_space(tiles.map()))
    }
}
