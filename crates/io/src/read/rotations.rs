//! Maps that are given by the neighbours of each vertex, clockwise: planar_code and plantri's ASCII.
//!
//! Such lists do not say which ends of parallel edges belong together. plantri fixes one pair at each
//! vertex, which makes a spanning tree. On the sphere the rest follow from triangles that close, or
//! else from nesting round that tree. On other surfaces nothing decides them.

use std::collections::HashMap;

use encoding_rs::WINDOWS_1252;
use toroidal_core::Setting::IgnoreEmbedding;
use toroidal_core::unstable::DisjointSets;
use toroidal_core::{Edge, Graph, Labels, Map, Subject, Vertex};

use super::ReadOptions;
use super::text::TextReader;
use crate::ReadError;

const UNPAIRED: usize = usize::MAX;

pub(super) fn from_one() -> Labels {
    Labels::computed(|v| (v.index() + 1).to_string())
}

/// The ends of edges, vertex after vertex.
struct EdgeEnds {
    /// The vertex of each, and its neighbour.
    pairs: Vec<[usize; 2]>,
    /// The ends before and after each, round its vertex.
    beside: Vec<[usize; 2]>,
}

/// The map with these `lists`, whose entries count from 0.
pub(super) fn subject(lists: &[Vec<usize>], options: &ReadOptions) -> Result<Subject, ReadError> {
    let mut ends = EdgeEnds { pairs: Vec::new(), beside: Vec::new() };
    for (v, list) in lists.iter().enumerate() {
        let (first, degree) = (ends.pairs.len(), list.len());
        ends.pairs.extend(list.iter().map(|&u| [v, u]));
        ends.beside.extend(
            (0..degree).map(|slot| [degree - 1, 1].map(|step| first + (slot + step) % degree)),
        );
    }
    let mut sorted = Vec::from_iter(0..ends.pairs.len());
    let key = |&end: &usize| {
        (ends.pairs[end][0].min(ends.pairs[end][1]), ends.pairs[end][0].max(ends.pairs[end][1]))
    };
    sorted.sort_by_key(key);
    let (mut mates, mut is_simple) = (vec![UNPAIRED; sorted.len()], true);
    for bundle in sorted.chunk_by(|a, b| key(a) == key(b)) {
        let ((low, high), (near, far)) = (key(&bundle[0]), bundle.split_at(bundle.len() / 2));
        if bundle.len() % 2 == 1
            || ends.pairs[near[near.len() - 1]][0] != low
            || ends.pairs[far[0]][0] != high
        {
            return Err(ReadError::new(format_args!(
                "the lists of vertices {} and {} do not agree on the edges between them",
                low + 1,
                high + 1
            )));
        }
        near.iter().zip(far).for_each(|(&a, &b)| (mates[a], mates[b]) = (b, a));
        is_simple &= bundle.len() == 2;
    }
    if !is_simple && !options.skips_embedding() {
        mates = ends.on_sphere(&mates, lists.len()).ok_or_else(|| {
            ReadError::new(format_args!(
                "it has loops or parallel edges and is no plane map, so this format cannot say which \
                 ends belong together; use edge_code, or take the graph with {IgnoreEmbedding}"
            ))
        })?;
    }
    let (mut edges, mut joined) = (vec![0; mates.len()], Vec::new());
    for end in (0..mates.len()).filter(|&end| end < mates[end]) {
        (edges[end], edges[mates[end]]) = (joined.len(), joined.len());
        joined.push(ends.pairs[end].into());
    }
    let mut rest = &edges[..];
    let lists = lists.iter().map(|list| rest.split_off(..list.len()).unwrap_or(&[]));
    clockwise(Graph::new(lists.len(), joined)?, lists)
}

/// The map whose edges lie clockwise in these orders.
pub(super) fn clockwise<'a>(
    graph: Graph,
    lists: impl Iterator<Item = &'a [usize]>,
) -> Result<Subject, ReadError> {
    let rotations =
        Vec::from_iter(lists.map(|list| list.iter().rev().map(|&edge| Edge::new(edge)).collect()));
    Ok(Subject::from(Map::from_rotations(graph, &rotations)?).with_labels(from_one()))
}

impl EdgeEnds {
    /// `first_to_first` pairs the ends of each bundle in the order of the lists.
    fn on_sphere(&self, first_to_first: &[usize], vertex_count: usize) -> Option<Vec<usize>> {
        let mut counts = HashMap::new();
        self.pairs.iter().for_each(|pair| *counts.entry(pair).or_insert(0) += 1);
        let mut downward = Vec::from_iter(
            (0..self.pairs.len()).filter(|&end| self.pairs[end][1] < self.pairs[end][0]),
        );
        downward.sort_by_key(|&end| (counts[&self.pairs[end]] > 1, self.pairs[end]));
        let mut tree = vec![UNPAIRED; self.pairs.len()];
        let mut sets = DisjointSets::new(vertex_count);
        for end in downward.into_iter().filter(|&end| sets.join(self.pairs[end].map(Vertex::new))) {
            (tree[end], tree[first_to_first[end]]) = (first_to_first[end], end);
        }
        let is_full = self.pairs.len() + 12 == 6 * vertex_count;
        is_full.then(|| self.by_triangles(tree.clone())).flatten().or_else(|| self.by_nesting(tree))
    }

    fn fit(&self, a: usize, b: usize) -> bool {
        a != b && self.pairs[a] == [self.pairs[b][1], self.pairs[b][0]]
    }

    /// Two sides of a triangle give the third.
    fn by_triangles(&self, mut mates: Vec<usize>) -> Option<Vec<usize>> {
        let mut corners = Vec::from_iter(0..mates.len());
        while let Some(end) = corners.pop() {
            let [near, far] = [end, self.beside[end][1]].map(|end| mates[end]);
            if near == UNPAIRED || far == UNPAIRED {
                continue;
            }
            let (a, b) = (self.beside[near][0], self.beside[far][1]);
            if mates[a] != b {
                (mates[a] == UNPAIRED && mates[b] == UNPAIRED && self.fit(a, b)).then_some(())?;
                (mates[a], mates[b]) = (b, a);
                corners.extend([a, b, self.beside[a][0], self.beside[b][0]]);
            }
        }
        (!mates.contains(&UNPAIRED)).then_some(mates)
    }

    /// On a walk round the tree, the other ends pair off like brackets.
    fn by_nesting(&self, tree: Vec<usize>) -> Option<Vec<usize>> {
        let (mut mates, mut is_passed, mut open) =
            (tree.clone(), vec![false; tree.len()], Vec::new());
        for mut end in 0..tree.len() {
            while !std::mem::replace(&mut is_passed[end], true) {
                if tree[end] != UNPAIRED {
                    end = tree[end];
                } else if let Some(other) = open.pop_if(|other| self.fit(*other, end)) {
                    (mates[end], mates[other]) = (other, end);
                } else {
                    open.push(end);
                }
                end = self.beside[end][1];
            }
            open.is_empty().then_some(())?;
        }
        Some(mates)
    }
}

/// Vertex i is the byte 97 + i. The bytes were decoded as text, and may have been saved as such.
fn ascii_lists(line: &str) -> Option<(usize, Vec<Vec<usize>>)> {
    // What a spreadsheet adds comes before `a`, so it is no vertex.
    let (count, lists) = line.trim_start_matches(['"', ' ']).split_once([' ', '\t'])?;
    let vertex = |letter: char| {
        let byte = u8::try_from(letter)
            .ok()
            .or_else(|| Some(WINDOWS_1252.encode(letter.encode_utf8(&mut [0; 4])).0[0]));
        byte?.checked_sub(b'a').map(usize::from)
    };
    let lists = lists
        .trim_ascii_start()
        .split([',', ';', '\t'])
        .map(|list| list.trim_matches(['"', ' ']).chars().map(vertex).collect());
    let (count, mut lists): (usize, Vec<Vec<usize>>) =
        (count.parse().ok()?, lists.collect::<Option<_>>()?);
    while lists.len() > count && lists.pop_if(|list| list.is_empty()).is_some() {}
    Some((count, lists))
}

pub(super) fn is_ascii_map(line: &str) -> bool {
    ascii_lists(line).is_some_and(|(count, lists)| {
        (2..=count).contains(&lists.len()) && lists.iter().flatten().all(|&v| v < count)
    })
}

pub(super) fn read_ascii(
    text: &mut TextReader,
    options: &ReadOptions,
) -> Result<Option<Subject>, ReadError> {
    let Some((number, line)) = text.next_content()? else { return Ok(None) };
    let subject = match ascii_lists(&line) {
        None => Err(ReadError::new("a number of vertices and lists of letters were expected")),
        Some((count, lists)) if lists.len() < count => Err(ReadError::new(format_args!(
            "the line is cut short: it has {} of {count} lists",
            lists.len()
        ))),
        Some((count, lists))
            if lists.len() > count || lists.iter().flatten().any(|&v| v >= count) =>
        {
            Err(ReadError::new(format_args!("the lists name more than {count} vertices")))
        }
        Some((_, lists)) => subject(&lists, options),
    };
    subject.map(Some).map_err(|error| error.on_line(number))
}
