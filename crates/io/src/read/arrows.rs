//! Edges that are written with a sign between their ends: `a -> b`, `a -- b;`, `0-1, 0-4`. A vertex may
//! also be followed by all its neighbours: `a -> b, c` or `a: b c`.

use toroidal_core::Subject;

use super::ReadOptions;
use super::builder::Builder;
use super::text::content_lines;
use crate::ReadError;
use crate::error::quoted;

/// So many lines tell whether a text is of this kind.
const SAMPLE: usize = 64;

/// Each sign, and whether it points. Where one begins with another, the longer is first.
const SIGNS: [(&str, bool); 18] = [
    ("\\[UndirectedEdge]", false),
    ("\\[DirectedEdge]", true),
    ("<-->", false),
    ("<->", false),
    ("<=>", false),
    ("-->", true),
    ("---", false),
    ("->", true),
    ("=>", true),
    ("--", false),
    ("→", true),
    ("⟶", true),
    ("↔", false),
    ("⟷", false),
    ("—", false),
    ("–", false),
    // Mathematica's own characters.
    ("\u{f3d4}", false),
    ("\u{f3d5}", true),
];

/// The length of the sign that `text` begins with, and whether it points.
pub(super) fn sign_at(text: &str) -> Option<(usize, bool)> {
    text.starts_with(|first: char| "\\<-=".contains(first) || !first.is_ascii()).then_some(())?;
    SIGNS
        .iter()
        .find(|(sign, _)| text.starts_with(sign))
        .map(|&(sign, points)| (sign.len(), points))
}

/// Whether `word` is a sign, or a hyphen or a tilde that stands for one.
pub(super) fn is_sign(word: &str) -> bool {
    ["-", "~", "<-"].contains(&word)
        || sign_at(word).is_some_and(|(length, _)| length == word.len())
}

/// Splits `text` wherever `cut` finds something of a length, but not within quotes.
fn split_outside_quotes(text: &str, mut cut: impl FnMut(usize) -> Option<usize>) -> Vec<&str> {
    let (mut parts, mut start, mut is_quoted) = (Vec::new(), 0, false);
    for (at, letter) in text.char_indices() {
        is_quoted ^= letter == '"';
        if let Some(length) = (at >= start && !is_quoted).then(|| cut(at)).flatten() {
            parts.push(text[start..at].trim());
            start = at + length;
        }
    }
    parts.push(text[start..].trim());
    parts
}

/// The vertices of `a -> b -> c`, and whether all its signs point. A hyphen is a sign only where there
/// is no other, and one between spaces hides those that are not.
fn chain(item: &str) -> (Vec<&str>, bool) {
    let mut all_point = true;
    let ends = split_outside_quotes(item, |at| {
        sign_at(&item[at..]).inspect(|(_, points)| all_point &= points).map(|(length, _)| length)
    });
    if ends.len() > 1 {
        return (ends, all_point);
    }
    let weak =
        [" <- ", " - ", " ~ ", "-"].into_iter().find(|sign| item.contains(sign)).unwrap_or("-");
    let mut ends =
        split_outside_quotes(item, |at| item[at..].starts_with(weak).then_some(weak.len()));
    if weak == " <- " {
        ends.reverse();
    }
    (ends, weak == " <- ")
}

pub(super) fn is_edge(item: &str) -> bool {
    let (ends, _) = chain(item);
    ends.len() > 1 && ends.iter().all(|end| !end.is_empty())
}

/// What stands between the commas of a line, or between its spaces if each word is an edge.
fn items(line: &str) -> Vec<&str> {
    let parts = split_outside_quotes(line, |at| line[at..].starts_with([',', ';']).then_some(1));
    let words = |part| {
        let words = Vec::from_iter(str::split_whitespace(part));
        if words.iter().all(|word| is_edge(word)) { words } else { vec![part] }
    };
    parts.into_iter().flat_map(words).collect()
}

/// PlantUML's charts stand between two words.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    content_lines(text).filter(|(_, line)| !line.starts_with("@startuml") && *line != "@enduml")
}

/// The ends in a line such as `0 1, 0 4, 1 2`.
fn spaced_pairs(line: &str) -> Option<Vec<[&str; 2]>> {
    let parts = line.trim_end_matches([',', ';']).split([',', ';']);
    let pairs = parts.map(|part| {
        Vec::from_iter(part.split_whitespace()).try_into().ok().filter(|_| are_numbers(part))
    });
    pairs.collect::<Option<Vec<_>>>().filter(|pairs| pairs.len() > 2)
}

pub(super) fn begins(text: &str) -> bool {
    let sample = Vec::from_iter(lines(text).take(SAMPLE).map(|(_, line)| line));
    let is_spaced = |line: &str| {
        let words = Vec::from_iter(line.split_whitespace().take(SAMPLE));
        words.windows(3).any(|three| is_sign(three[1]))
            && items(line).first().is_some_and(|item| is_edge(item))
    };
    let are_all_edges = |line: &str| {
        items(line).iter().all(|item| is_edge(item) && !item.contains(char::is_whitespace))
    };
    // Two on every line are the labels of an edge list, such as 1-2 and 2-3.
    let are_labels =
        sample.iter().all(|line| items(line).len() == 2 && !line.ends_with([',', ';']))
            && (sample.len() > 1 || !sample.concat().contains(", "));
    (sample.len() == 1 && spaced_pairs(sample[0]).is_some())
        || 2 * sample.iter().filter(|line| is_spaced(line)).count() > sample.len()
        || (!are_labels
            && 2 * sample.iter().filter(|line| are_all_edges(line)).count() > sample.len())
}

/// The vertex and its neighbours, in `a: b c` or `a: [b, c]`.
fn list(line: &str) -> Option<(&str, Vec<&str>)> {
    let (vertex, rest) = line.split_once(':')?;
    let is_numbered = vertex.parse::<u64>().is_ok() && rest.matches(',').count() > 1;
    let is_apart = rest.is_empty() || rest.starts_with([' ', '\t']) || is_numbered;
    let rest = rest.trim().trim_end_matches([',', ';']);
    let rest = rest
        .strip_prefix(['[', '{', '('])
        .and_then(|r| r.strip_suffix([']', '}', ')']))
        .unwrap_or(rest);
    let is_plain = |text: &str| !text.contains(['[', ']', '{', '}', '(', ')', ':', '=']);
    let words = if rest.contains(',') {
        rest.split(',').collect()
    } else {
        Vec::from_iter(rest.split_whitespace())
    };
    (is_apart
        && is_plain(vertex)
        && is_plain(rest)
        && !vertex.is_empty()
        && !vertex.contains([',', ';', '\t']))
    .then(|| (vertex.trim(), words.into_iter().map(str::trim).collect()))
    .filter(|(vertex, _)| !is_edge(vertex) || !vertex.contains(' '))
}

/// Whether each line is a vertex, a colon and its neighbours. No vertex has two lists.
pub(super) fn are_lists(text: &str) -> bool {
    let mut seen = std::collections::HashSet::new();
    let mut lists = lines(text).take(SAMPLE).map(|(_, line)| list(line));
    lists.all(|list| list.is_some_and(|(vertex, _)| !vertex.contains(' ') && seen.insert(vertex)))
        && seen.len() > 1
}

fn unquoted(label: &str) -> &str {
    let inside = |quote| label.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).unwrap_or(label)
}

#[derive(Default)]
struct Edges {
    graph: Builder,
    /// Whether some vertex was followed by several neighbours.
    has_lists: bool,
    /// Whether such a list was numbers with only spaces between them.
    has_bare_numbers: bool,
    has_undirected: bool,
    /// The words that stood on a line by themselves.
    lone: Vec<String>,
}

impl Edges {
    fn add_list(&mut self, vertex: &str, neighbours: &[&str]) {
        self.has_lists = true;
        self.graph.ids.index(unquoted(vertex));
        neighbours
            .iter()
            .for_each(|other| self.graph.join(unquoted(vertex), unquoted(other), None));
    }

    fn add_line(&mut self, line: &str) -> Result<(), &'static str> {
        if let Some(pairs) = spaced_pairs(line) {
            self.has_undirected = true;
            pairs.into_iter().for_each(|[u, v]| self.graph.join(u, v, None));
            return Ok(());
        }
        let has_sign =
            |text: &str| text.char_indices().any(|(at, _)| sign_at(&text[at..]).is_some());
        let (mut tail, has_arrows) = (None, has_sign(line));
        for item in items(line) {
            // After `a -> b,` a hyphen is part of a name.
            let is_neighbour = tail.is_some() && has_arrows && !has_sign(item);
            let (ends, points) = if is_neighbour { (vec![item], false) } else { chain(item) };
            ends.iter().try_for_each(|end| check_label(end))?;
            match (&ends[..], tail) {
                ([head], Some(tail)) => self.add_list(tail, &[head]),
                ([lone], None) if lone.contains(' ') && !lone.starts_with('"') => {
                    return Err("an edge was expected");
                }
                ([lone] | [lone, ""], _) => {
                    self.graph.ids.index(unquoted(lone));
                    self.lone.extend(
                        (ends.len() == 1 && !lone.is_empty()).then(|| unquoted(lone).into()),
                    );
                }
                _ if ends.contains(&"") => return Err("an edge lacks an end"),
                ([vertex, list], _) if list.contains(' ') && are_numbers(list) => {
                    self.has_bare_numbers = true;
                    self.add_list(vertex, &Vec::from_iter(list.split_whitespace()));
                }
                _ => {
                    self.has_undirected |= !points;
                    ends.windows(2).for_each(|pair| {
                        self.graph.join(unquoted(pair[0]), unquoted(pair[1]), None)
                    });
                    tail = Some(ends[ends.len() - 2]);
                }
            }
        }
        Ok(())
    }
}

fn are_numbers(text: &str) -> bool {
    text.split_whitespace().all(|word| word.parse::<u64>().is_ok())
}

/// A label may have spaces, but not look as if more than a label stood there.
fn check_label(label: &str) -> Result<(), &'static str> {
    let is_quoted = label.len() > 1 && label.starts_with('"') && label.ends_with('"');
    let has_marks =
        label.contains(['[', ']', '{', '}', '(', ')', '|', '=', ':', '#', '"', '<', '>']);
    let has_weight =
        label.rsplit_once(char::is_whitespace).is_some_and(|(_, last)| last.parse::<f64>().is_ok());
    if !is_quoted && (has_marks || (has_weight && !are_numbers(label))) {
        return Err("more than a label stands beside an arrow; quote it if it is one");
    }
    Ok(())
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Subject, ReadError> {
    let (mut edges, are_lists) = (Edges::default(), are_lists(text));
    let mut first_numbers = None;
    for (number, line) in lines(text) {
        let line = line.split(" #").next().filter(|_| !line.contains('"')).unwrap_or(line);
        let added = match list(line).filter(|_| are_lists) {
            Some((vertex, neighbours)) => {
                edges.add_list(vertex, &neighbours);
                Ok(())
            }
            None if are_lists => Err("a list such as \"a: b c\" was expected"),
            None => edges.add_line(line),
        };
        added
            .map_err(|cause| ReadError::at(number, format_args!("{cause}, in {}", quoted(line))))?;
        if edges.has_bare_numbers {
            first_numbers.get_or_insert(number);
        }
        edges.graph.check_size(options).map_err(|error| error.on_line(number))?;
    }
    let Edges { mut graph, has_lists, has_undirected, lone, .. } = edges;
    let is_ended = |(_, line): (usize, &str)| line.ends_with(" -1");
    if are_lists && lines(text).all(is_ended) {
        return Err(ReadError::at(1, "each list ends in -1, which is no vertex; remove those"));
    }
    let joined = std::collections::HashSet::<_>::from_iter(
        graph.edges.as_flattened().iter().filter(|_| !lone.is_empty()),
    );
    let is_isolated =
        |label: &&String| graph.ids.find(label).is_some_and(|v| !joined.contains(&(v as u32)));
    let note = |label: &String| format!("{} stands alone, and is read as a vertex", quoted(label));
    let note = lone.iter().find(is_isolated).map(note);
    graph.notes.extend(note);
    if has_lists && graph.is_symmetric() {
        graph.pair_opposite_arcs();
    } else if let Some(number) = first_numbers {
        let cause = "several numbers follow an arrow, and may be neighbours or weights; put commas \
            between neighbours, or write each edge as \"u v weight\"";
        return Err(ReadError::at(number, cause));
    } else {
        graph.is_directed = !has_undirected;
        graph.notes.extend(spaced_label(&graph));
    }
    graph.finish(options)
}

/// A note on a label with spaces, as in `a -> b c`, if its words are vertices too or no edge leaves any such.
fn spaced_label(graph: &Builder) -> Option<String> {
    let mut spaced = graph.ids.texts().filter(|label| label.contains(' ')).peekable();
    spaced.peek()?;
    let are_heads =
        graph.edges.iter().all(|&[tail, _]| !graph.ids.label(tail as usize).contains(' '));
    let is_list = |label: &&str| {
        are_heads || label.split_whitespace().any(|word| graph.ids.find(word).is_some())
    };
    let label = spaced.find(is_list)?;
    Some(format!("{} is read as one vertex; put commas between several", quoted(label)))
}
