//! Permutations of `0..n`, and cycle notation.

use std::collections::HashMap;

use rayon::prelude::*;

use crate::graph::PARALLEL_RUN;
use crate::{Error, Graph, Vertex};

/// A permutation of the points `0..len`. Products are read from left to right, as in GAP.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Permutation(pub(crate) Vec<u32>);

/// As the list of its images.
impl serde::Serialize for Permutation {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<'de> serde::Deserialize<'de> for Permutation {
    fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        Self::from_images(Vec::deserialize(input)?)
            .ok_or_else(|| serde::de::Error::custom("the images are those of no permutation"))
    }
}

impl Permutation {
    /// The permutation that moves none of `len` points.
    pub fn identity(len: usize) -> Self {
        Self((0..len as u32).collect())
    }

    /// The permutation that sends `i` to `images[i]`, if there is one.
    pub fn from_images(images: Vec<u32>) -> Option<Self> {
        let mut hit = vec![false; images.len()];
        let fresh = |&i: &u32| hit.get_mut(i as usize).is_some_and(|h| !std::mem::replace(h, true));
        images.iter().all(fresh).then_some(Self(images))
    }

    /// Reads disjoint cycles such as `(a,b,c)(d e)`, of the points named by `names`.
    pub fn parse<S: AsRef<str>>(text: &str, names: &[S]) -> Result<Self, Error> {
        let refuse = |cause: String| Error::BadPermutation { text: text.into(), cause };
        let points: HashMap<&str, u32> = names.iter().map(AsRef::as_ref).zip(0..).collect();
        let mut images = Self::identity(names.len()).0;
        let mut used = vec![false; names.len()];
        for cycle in cycles_in(text)? {
            let point = |name: &&str| match points.get(name) {
                None => Err(refuse(format!("nothing is labelled {name:?}"))),
                Some(&point) if std::mem::replace(&mut used[point as usize], true) => {
                    Err(refuse(format!("{name:?} appears twice")))
                }
                Some(&point) => Ok(point),
            };
            let cycle: Vec<u32> = cycle.iter().map(point).collect::<Result<_, _>>()?;
            for (&from, &to) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                images[from as usize] = to;
            }
        }
        Ok(Self(images))
    }

    /// Cycle notation, such as `(1,2)(3,4,5)`, with these names for the points.
    pub fn cycles<S: AsRef<str>>(&self, name: impl Fn(Vertex) -> S) -> String {
        let mut text = String::new();
        self.for_each_cycle(|cycle| {
            for (index, &point) in cycle.iter().enumerate().filter(|_| cycle.len() > 1) {
                text.push(if index == 0 { '(' } else { ',' });
                text += name(Vertex(point)).as_ref();
                text.extend((index + 1 == cycle.len()).then_some(')'));
            }
        });
        if text.is_empty() { "()".into() } else { text }
    }

    /// The image of each point.
    pub fn images(&self) -> &[u32] {
        &self.0
    }

    /// The image of `vertex`.
    #[inline]
    pub fn apply(&self, vertex: Vertex) -> Vertex {
        Vertex(self.0[vertex.index()])
    }

    /// Whether no point moves.
    pub fn is_identity(&self) -> bool {
        self.0.iter().zip(0..).all(|(&image, point)| image == point)
    }

    /// This permutation, followed by `next`.
    pub fn then(&self, next: &Self) -> Self {
        Self(self.0.iter().map(|&image| next.0[image as usize]).collect())
    }

    /// The permutation that undoes this one.
    pub fn inverse(&self) -> Self {
        let mut inverse = vec![0; self.0.len()];
        for (&image, point) in self.0.iter().zip(0..) {
            inverse[image as usize] = point;
        }
        Self(inverse)
    }

    /// This permutation, `exponent` times over. Linear in the number of points.
    pub fn power(&self, exponent: u64) -> Self {
        let mut images = self.0.clone();
        self.for_each_cycle(|cycle| {
            let ahead = cycle.iter().cycle().skip((exponent % cycle.len() as u64) as usize);
            for (&from, &to) in cycle.iter().zip(ahead) {
                images[from as usize] = to;
            }
        });
        Self(images)
    }

    /// Whether the order in which the two are applied makes no difference.
    pub fn commutes_with(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(&a, &b)| other.0[a as usize] == self.0[b as usize])
    }

    /// Calls `visit` with each cycle, fixed points included, starting at its lowest point.
    pub fn for_each_cycle(&self, mut visit: impl FnMut(&[u32])) {
        let mut seen = vec![false; self.0.len()];
        let mut cycle = Vec::new();
        for start in 0..self.0.len() {
            let mut point = start;
            cycle.clear();
            while !std::mem::replace(&mut seen[point], true) {
                cycle.push(point as u32);
                point = self.0[point] as usize;
            }
            if !cycle.is_empty() {
                visit(&cycle);
            }
        }
    }

    /// The least power that is the identity, if it fits in 64 bits.
    pub fn order(&self) -> Option<u64> {
        let mut order = Some(1u64);
        self.for_each_cycle(|cycle| {
            let length = cycle.len() as u64;
            order = order.and_then(|order| order.checked_mul(length / gcd(order, length)));
        });
        order
    }

    /// Whether this permutes the vertices of `graph` and keeps the number of edges between any two.
    pub fn is_automorphism_of(&self, graph: &Graph) -> bool {
        let keeps_neighbours = |[moved, there]: &mut [Vec<Vertex>; 2], v: Vertex| {
            let before = graph.neighbours(v).map(|u| self.apply(u));
            let after = graph.neighbours(self.apply(v));
            before.clone().eq(after.clone()) || {
                moved.splice(.., before);
                there.splice(.., after);
                moved.sort_unstable();
                there.sort_unstable();
                moved == there
            }
        };
        let vertices =
            (0..self.0.len()).into_par_iter().with_min_len(PARALLEL_RUN).map(Vertex::new);
        self.0.len() == graph.vertex_count()
            && vertices.map_init(Default::default, keeps_neighbours).all(|kept| kept)
    }
}

pub(crate) fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// The names in each pair of brackets.
pub(crate) fn cycles_in(text: &str) -> Result<Vec<Vec<&str>>, Error> {
    let refuse = |cause: &str| Error::BadPermutation { text: text.into(), cause: cause.into() };
    let mut cycles = Vec::new();
    let mut rest = text.trim();
    loop {
        let opened = rest.strip_prefix('(').ok_or_else(|| refuse("write cycles, as in (1,2,3)"))?;
        let (inside, after) = opened.split_once(')').ok_or_else(|| refuse("a ) is missing"))?;
        cycles.push(if inside.contains(',') {
            inside.split(',').map(str::trim).collect()
        } else {
            inside.split_whitespace().collect()
        });
        rest = after.trim_start();
        if rest.is_empty() {
            return Ok(cycles);
        }
    }
}

/// Where `word` sends `point`, if each letter acts as its table in `actions`.
pub(crate) fn image(point: u32, word: &[u32], actions: &[Permutation]) -> u32 {
    word.iter().fold(point, |point, &letter| actions[letter as usize].0[point as usize])
}
