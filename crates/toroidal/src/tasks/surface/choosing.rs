//! Chooses the map of a graph, and so its surface, and has that laid out.

use std::time::Duration;

use toroidal_core::{CayleyMap, Control, Subject};
use toroidal_packing::circle_packed;

use super::{Drawn, SurfaceChoice, SurfaceOptions, SurfaceResult};
use crate::drawer::Drawer;
use crate::reason::Reason;
use crate::tasks::genus::{GenusOptions, given_map};
use crate::{AsSubject, Error};

/// Without a time limit, the search for the genus takes about so many steps.
pub(super) const STEPS: u64 = 1_000_000_000;
/// The circle packing takes about so many seconds for each edge. The search leaves it that time, as a share
/// of the limit between these.
const PACKING_SECONDS: f64 = 1e-4;
const PACKING_SHARES: [f64; 2] = [0.15, 0.6];
/// It gets this long even if the time is up.
const OVERTIME: Duration = Duration::from_millis(500);

impl Drawer {
    /// Draws `graph` on the surface that is `wanted`. If that is the torus, it is drawn as by
    /// [`draw`](Self::draw).
    ///
    /// ```
    /// let drawer = toroidal::tasks::Drawer::new(Default::default())?;
    /// let k8 = drawer.draw_on_surface(&toroidal::open("K8")?, &Default::default())?;
    /// assert!(k8.tiles().is_some_and(|tiles| tiles.map().genus() == 2 && tiles.check().passes()));
    /// # Ok::<(), toroidal::Error>(())
    /// ```
    pub fn draw_on_surface(
        &self,
        graph: &impl AsSubject,
        wanted: &SurfaceOptions,
    ) -> Result<SurfaceResult, Error> {
        let result = self.on_surface(graph.as_subject()?.into_owned(), wanted, &self.control())?;
        Ok(SurfaceResult { has_weights: self.options.weights, ..result })
    }

    fn on_surface(
        &self,
        mut subject: Subject,
        wanted: &SurfaceOptions,
        control: &Control,
    ) -> Result<SurfaceResult, Error> {
        let is_non_orientable = wanted.surface == SurfaceChoice::NonOrientable;
        let needs_group = wanted.radius.is_some() || wanted.rotation.is_some();
        if matches!(wanted.surface, SurfaceChoice::Torus | SurfaceChoice::Plane) {
            let cause = "a radius and a rotation are for Cayley maps, and so not for the torus or the plane";
            return if needs_group {
                Err(Error::Mismatch(cause))
            } else if wanted.surface == SurfaceChoice::Plane {
                self.in_plane(subject, control)
            } else {
                self.on_torus(subject, None)
            };
        }
        let given = given_map(&subject, is_non_orientable)?.or(subject
            .embedding
            .as_ref()
            .map(|own| own.map())
            .filter(|_| !is_non_orientable));
        let given = given.filter(|_| !needs_group).cloned();
        // Without its map, a net would be drawn with crossings.
        subject.net.take_if(|_| given.is_none());
        let packing = PACKING_SECONDS * subject.graph.edge_count() as f64;
        let share = control.time_left().map_or(0.0, |left| packing / left.as_secs_f64().max(1e-9));
        let searching = control.share(1.0 - share.clamp(PACKING_SHARES[0], PACKING_SHARES[1]));
        let cayley_map =
            if given.is_none() { self.cayley_map(&subject, wanted, &searching)? } else { None };
        if let Some(radius) = wanted.radius.or(subject.unlisted_group.as_ref().map(|_| usize::MAX))
        {
            let cause =
                "a radius needs the Cayley graph of a group, with a Cayley map of this kind";
            return SurfaceResult::of_tiling(
                &subject,
                cayley_map.ok_or(Error::Mismatch(cause))?,
                radius,
            );
        } else if needs_group && cayley_map.is_none() {
            return Err(Error::Mismatch(
                "a rotation needs the Cayley graph of a group, with a Cayley map of this kind",
            ));
        }
        let (map, lower) = match given.or_else(|| cayley_map.as_ref()?.map(&subject)) {
            Some(map) => (map, None),
            None => {
                let options =
                    GenusOptions { non_orientable: is_non_orientable, ..GenusOptions::default() };
                let time = self.options.time_limit.and(searching.time_left());
                let found =
                    self.search_genus(&subject, options, time, time.is_none().then_some(STEPS))?;
                (found.map, Some(found.lower))
            }
        };
        let is_whole = subject.graph.edge_count() > 0 && subject.graph.is_connected();
        if map.is_orientable() && map.genus() <= 1 && (map.genus() == 1 || !is_whole) {
            // The drawing searches anew, unless there may be no time for that.
            let is_late = self
                .options
                .time_limit
                .zip(control.time_left())
                .is_some_and(|(all, left)| left <= all.mul_f64(0.7));
            subject.embedding = (lower.is_none() || is_late).then(|| map.into());
            return self.within(control).on_torus(subject, cayley_map);
        } else if !is_whole {
            let count = subject.graph.breadth_first_forest().tree_count();
            let cause = format!(
                "the graph has {count} components, and each has a surface of its own; draw one at a time"
            );
            return Err(Error::refusal(cause));
        }
        let saved =
            subject.surface_drawing.take().filter(|own| *own.map() == map && own.check().passes());
        let packing = control.overtime(control.time_left().map(|left| left.max(OVERTIME)));
        let Ok(drawing) = saved.map_or_else(|| circle_packed(&map, &packing), |own| Ok(Ok(own)))
        else {
            // There is no time to find a plane map again.
            if map.is_orientable() && map.genus() == 0 {
                subject.embedding = Some(map.into());
            }
            let mut moved = self.within(control).on_torus(subject, None)?;
            // That stage knew only that it had no time, and not why.
            if let Drawn::Torus(result) = &mut moved.drawn
                && result.reason() == Some(&Reason::TimeLimit)
            {
                result.set_reason(Reason::stopped(control));
            }
            return Ok(SurfaceResult { failure: Some(Reason::stopped(control)), ..moved });
        };
        let result =
            SurfaceResult { cayley_map, lower, ..SurfaceResult::of_tiles(subject, drawing?) };
        // A long tube shrinks exponentially on the sphere, but the torus has room for it.
        if map.genus() == 0 && matches!(result.drawn, Drawn::Tiles(_, check) if !check.passes()) {
            let moved = self.within(control).on_torus(result.subject, None)?;
            return Ok(SurfaceResult { failure: Some(Reason::OutOfPrecision), ..moved });
        }
        Ok(result)
    }

    pub(super) fn on_torus(
        &self,
        subject: Subject,
        cayley_map: Option<CayleyMap>,
    ) -> Result<SurfaceResult, Error> {
        let drawn = Drawn::Torus(self.draw(&subject)?.into());
        Ok(SurfaceResult { cayley_map, ..SurfaceResult::new(subject, drawn) })
    }

    fn cayley_map(
        &self,
        subject: &Subject,
        wanted: &SurfaceOptions,
        control: &Control,
    ) -> Result<Option<CayleyMap>, Error> {
        let least = |is_orientable| {
            CayleyMap::least(
                subject,
                is_orientable,
                wanted.rotation.as_deref(),
                self.options.seed,
                control,
            )
        };
        let orientable = least(true)?;
        let is_planar = orientable.as_ref().is_some_and(|own| own.genus() == Some(0));
        Ok(if wanted.surface == SurfaceChoice::Auto || is_planar {
            orientable
        } else {
            least(false)?
        })
    }
}
