//! The least genus of a graph, or its least number of crosscaps.

use std::fmt;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use toroidal_core::unstable::{GenusBounds, GenusEffort, Surfaces, least_genus};
use toroidal_core::{CayleyMap, Map, Subject};
use toroidal_io::{Export, GenusReport};

use super::embed::faces;
use crate::summary::{headline, names_of, serialize_as_json};
use crate::{AsSubject, Drawer, Error};

/// What to seek. Start from the default and change fields.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct GenusOptions {
    /// Count crosscaps, not handles. A planar graph has none.
    pub non_orientable: bool,
    /// End the search as soon as the genus is known to lie outside these two numbers.
    pub between: Option<[usize; 2]>,
}

/// Proved bounds on a genus.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GenusResult {
    /// No embedding has fewer handles, or crosscaps.
    pub lower: usize,
    /// `map` has so many.
    pub upper: usize,
    /// The best embedding that was found.
    pub map: Map,
    is_given: bool,
    is_non_orientable: bool,
    names: Subject,
}

/// The map that came with `subject`, if it is on the kind of surface that is asked for.
pub(super) fn given_map(subject: &Subject, is_non_orientable: bool) -> Result<Option<&Map>, Error> {
    subject.check_drawing_shows_embedding()?;
    let Some(map) = subject.embedding.as_ref().map(|own| own.map()) else { return Ok(None) };
    if *map.graph() != subject.graph {
        return Err(Error::Mismatch("the embedding is that of another graph"));
    }
    Ok((map.is_orientable() != is_non_orientable || map.genus() == 0).then_some(map))
}

impl Drawer {
    /// Searches until the bounds meet, or the time runs out. A given embedding of the kind that is asked
    /// for is kept, and judged by its own genus.
    ///
    /// ```
    /// let drawer = toroidal::Drawer::new(Default::default())?;
    /// assert_eq!(drawer.genus(&toroidal::open("K8")?, Default::default())?.genus(), Some(2));
    /// # Ok::<(), toroidal::Error>(())
    /// ```
    pub fn genus(
        &self,
        graph: &impl AsSubject,
        wanted: GenusOptions,
    ) -> Result<GenusResult, Error> {
        let subject = &*graph.as_subject()?;
        let given = given_map(subject, wanted.non_orientable)?;
        let GenusBounds { lower, map } = match given {
            Some(map) => GenusBounds { lower: map.genus(), map: map.clone() },
            None => self.search_genus(subject, wanted, self.options.time_limit, None)?,
        };
        let mut names = names_of(subject);
        names.colouring.clone_from(&subject.colouring);
        Ok(GenusResult {
            lower,
            upper: map.genus(),
            map,
            is_given: given.is_some(),
            is_non_orientable: wanted.non_orientable,
            names,
        })
    }

    /// For the bare graph, within a `time` or so many `steps`.
    pub(super) fn search_genus(
        &self,
        subject: &Subject,
        wanted: GenusOptions,
        time: Option<Duration>,
        steps: Option<u64>,
    ) -> Result<GenusBounds, Error> {
        subject.check_listed()?;
        let (seed, whole) = (self.options.seed, &self.options.control);
        let effort = GenusEffort {
            control: whole.within(time),
            torus_control: whole.within(time.map(|time| time / 2)),
            steps,
            of_interest: wanted.between.map(|[least, most]| least..=most),
            seed,
        };
        let cayley_map =
            CayleyMap::least(subject, !wanted.non_orientable, None, seed, &effort.torus_control)?;
        let surfaces =
            if wanted.non_orientable { Surfaces::NonOrientable } else { Surfaces::Orientable };
        Ok(least_genus(
            &subject.graph,
            surfaces,
            cayley_map.and_then(|own| own.map(subject)),
            &effort,
        ))
    }
}

impl GenusResult {
    /// The least number of handles or crosscaps, if the bounds have met.
    pub fn genus(&self) -> Option<usize> {
        (self.lower == self.upper).then_some(self.lower)
    }

    /// What the writers in [`io`](crate::io) take.
    pub fn report(&self) -> GenusReport<'_> {
        GenusReport::new(&self.names, self.lower, &self.map)
    }
}

impl fmt::Display for GenusResult {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = if self.is_non_orientable { "crosscap number" } else { "genus" };
        let verdict = match self.genus() {
            Some(genus) => format!("{name} {genus}"),
            None => format!("{name} unknown, from {} to {}", self.lower, self.upper),
        };
        let reason =
            "this is the surface of the given map; --ignore-embedding seeks the least of its graph";
        headline(&self.names, verdict, (self.is_given && self.upper > 0).then_some(reason), out)?;
        write!(out, "\nembedding: {}", faces(&self.map))
    }
}

serialize_as_json!(GenusResult, |result| result.report());
