//! A colouring of the points of a permutation group. A permutation carries each point's colour to its image.

use toroidal_core::Error;
use toroidal_core::unstable::{Arithmetic, Element};

use crate::packing::Packing;

pub(crate) struct PointColours {
    /// As the user wrote them, perhaps with those of points that no generator moves.
    written: Vec<String>,
    /// The index in `written` of each point.
    places: Vec<usize>,
    /// The colours that points have, each once.
    names: Vec<String>,
    /// The index in `names` for each point.
    pub(crate) colours: Vec<u32>,
    pub(crate) packing: Packing,
}

impl PointColours {
    /// `text` has a colour for each point, with commas between them.
    pub(crate) fn parse(text: &str, arithmetic: &Arithmetic) -> Result<Self, Error> {
        let Arithmetic::Permutations(points) = arithmetic else {
            return Err(Error::BadParameters("a colouring needs a group of permutations".into()));
        };
        let list = text.trim().trim_matches(['[', ']', '(', ')']);
        let written = Vec::from_iter(list.split(',').map(|colour| colour.trim().to_owned()));
        let first = u64::from(points.first() != Some(&0));
        let needed = points.last().map_or(0, |last| last - first).saturating_add(1);
        let places = if written.iter().any(String::is_empty) {
            return Err(Error::BadParameters("one of the colours is empty".into()));
        } else if written.len() as u64 >= needed {
            Vec::from_iter(points.iter().map(|point| (point - first) as usize))
        } else if written.len() == points.len() {
            Vec::from_iter(0..points.len())
        } else {
            let count = written.len();
            return Err(Error::BadParameters(format!(
                "{needed} points need as many colours, and not {count}"
            )));
        };
        let mut names = Vec::from_iter(places.iter().map(|&place| written[place].clone()));
        names.sort_unstable();
        names.dedup();
        let colour = |&place: &usize| names.partition_point(|name| *name < written[place]) as u32;
        let (colours, packing) =
            (places.iter().map(colour).collect(), Packing::new(places.len(), names.len() as u64));
        Ok(Self { written, places, names, colours, packing })
    }

    /// The packed colouring that `element` makes of this one.
    pub(crate) fn moved_by(&self, element: &[u32]) -> Vec<u64> {
        self.packing.pack(&carried(&self.colours, element))
    }

    pub(crate) fn text(&self, packed: &[u64]) -> String {
        let mut all = Vec::from_iter(self.written.iter().map(String::as_str));
        for (&place, colour) in self.places.iter().zip(self.packing.unpack(packed)) {
            all[place] = &self.names[colour as usize];
        }
        all.join(",")
    }

    /// If a colouring fits one word: what `element` makes of each value of each of its bytes.
    pub(crate) fn byte_images(&self, element: &[u32]) -> Option<[[u64; 256]; 8]> {
        let image =
            |word: u64| self.packing.pack(&carried(&self.packing.unpack(&[word]), element))[0];
        let of_byte =
            |byte: usize| std::array::from_fn(|value| image((value as u64) << (8 * byte)));
        (self.packing.words() == 1).then(|| std::array::from_fn(of_byte))
    }

    /// The transpositions of neighbours within each colour. They generate all that keeps the colouring.
    pub(crate) fn swaps(&self) -> impl Iterator<Item = Element> {
        let count = self.colours.len();
        (0..count).filter_map(move |point| {
            let next =
                (point + 1..count).find(|&other| self.colours[other] == self.colours[point])?;
            let mut swap = Vec::from_iter(0..count as u32);
            swap.swap(point, next);
            Some(swap)
        })
    }
}

pub(crate) fn carried(colours: &[u32], element: &[u32]) -> Vec<u32> {
    let mut moved = vec![0; colours.len()];
    colours.iter().zip(element).for_each(|(&colour, &image)| moved[image as usize] = colour);
    moved
}
