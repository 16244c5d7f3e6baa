//! Mermaid's flowcharts: `a[Start] --> b & c`, and `a -- text --> b`.

use toroidal_core::Subject;

use super::ReadOptions;
use super::builder::Builder;
use super::text::content_lines;
use crate::ReadError;
use crate::error::quoted;

/// A statement that begins with one of these holds no node and no link.
const OF_LOOKS: [&str; 10] = [
    "subgraph",
    "end",
    "direction",
    "style",
    "classDef",
    "class",
    "linkStyle",
    "click",
    "accTitle:",
    "accDescr:",
];

/// The lines of the chart, below any settings between two lines of dashes.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let has_settings = content_lines(text).next().is_some_and(|(_, line)| line == "---");
    let end = || content_lines(text).skip(1).take(100).position(|(_, line)| line == "---");
    content_lines(text).skip(has_settings.then(end).flatten().map_or(0, |end| end + 2))
}

/// What follows the heading in its line, if `line` begins with one.
fn after_heading(line: &str) -> Option<&str> {
    let (heading, rest) = line.split_once(';').unwrap_or((line, ""));
    let is_heading = match Vec::from_iter(heading.split_whitespace().take(3))[..] {
        ["graph" | "flowchart", direction] => ["TD", "TB", "BT", "LR", "RL"].contains(&direction),
        ["flowchart"] => true,
        _ => false,
    };
    is_heading.then_some(rest)
}

pub(super) fn begins(text: &str) -> bool {
    lines(text).next().is_some_and(|(_, line)| after_heading(line).is_some())
}

#[derive(Clone, Copy, PartialEq)]
enum Link {
    Arc,
    Edge,
    /// It only moves nodes about.
    Invisible,
}

/// What is left of one line.
struct Line<'a>(&'a str);

impl<'a> Line<'a> {
    fn accept(&mut self, start: &str) -> bool {
        self.0.trim_start().strip_prefix(start).map(|rest| self.0 = rest).is_some()
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.0.split_at(length);
        self.0 = rest;
        taken
    }

    /// A hyphen or a dot belongs to a name if a letter follows it.
    fn name(&mut self) -> &'a str {
        self.0 = self.0.trim_start();
        let is_letter =
            |letter: char| letter.is_alphanumeric() || letter == '_' || !letter.is_ascii();
        let text = self.0;
        let ends = |&(at, letter): &(usize, char)| {
            !(is_letter(letter)
                || ("-./".contains(letter) && text[at + 1..].starts_with(is_letter)))
        };
        self.take(text.char_indices().find(ends).map_or(text.len(), |(at, _)| at))
    }

    /// The text inside the brackets that give a node its shape.
    fn shape(&mut self) -> Result<Option<&'a str>, &'static str> {
        let has_settings = self.0.starts_with("@{") && self.accept("@");
        if !self.0.starts_with(['[', '(', '{', '>']) {
            return Ok(None);
        }
        let (mut depth, mut is_quoted) = (i64::from(self.0.starts_with('>')), false);
        let end = self.0.find(|letter| {
            is_quoted ^= letter == '"';
            depth += i64::from(!is_quoted)
                * (i64::from("[({".contains(letter)) - i64::from("])}".contains(letter)));
            depth == 0
        });
        let shape = self.take(end.ok_or("a bracket is not closed")? + 1);
        let text = shape.trim_start_matches(['[', '(', '{', '>', '/', '\\']);
        let text = text.trim_end_matches([']', ')', '}', '/', '\\']).trim().trim_matches('"');
        Ok((!has_settings).then_some(text))
    }

    /// One node, or several with `&` between them.
    fn nodes(&mut self, graph: &mut Builder) -> Result<Vec<usize>, &'static str> {
        let mut nodes = Vec::new();
        while nodes.is_empty() || self.accept("&") {
            let name =
                Some(self.name()).filter(|name| !name.is_empty()).ok_or("a node was expected")?;
            let v = graph.ids.index(name);
            graph.labels.extend(self.shape()?.map(|text| (v, text.into())));
            if self.accept(":::") {
                self.name();
            }
            nodes.push(v);
        }
        Ok(nodes)
    }

    /// The line of a link, and whether it has a head.
    fn stroke(&mut self) -> (&'a str, bool) {
        let stroke =
            self.take(self.0.find(|letter| !"-=.~".contains(letter)).unwrap_or(self.0.len()));
        let has_head = !stroke.is_empty() && self.0.starts_with(['>', 'x', 'o']);
        self.take(usize::from(has_head));
        (stroke, has_head)
    }

    fn link(&mut self) -> Result<Link, &'static str> {
        let has_tail = ["<", "x", "o"].into_iter().any(|tail| self.accept(tail));
        self.0 = self.0.trim_start();
        let (stroke, mut has_head) = self.stroke();
        // A link may be broken in two, round its text.
        let second_half =
            [("--", "--"), ("==", "=="), ("-.", ".-")].into_iter().find(|own| own.0 == stroke);
        if let Some(at) =
            second_half.filter(|_| !has_head).and_then(|(_, second)| self.0.find(second))
        {
            self.take(at);
            (_, has_head) = self.stroke();
        }
        if self.accept("|") {
            self.take(self.0.find('|').ok_or("a | is missing")? + 1);
        }
        match stroke {
            "" => Err("a link was expected"),
            _ if stroke.starts_with('~') => Ok(Link::Invisible),
            _ => Ok(if has_head && !has_tail { Link::Arc } else { Link::Edge }),
        }
    }

    fn is_at_end(&mut self) -> bool {
        self.accept(";") || self.0.trim().is_empty() || self.0.trim_start().starts_with("%%")
    }
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Subject, ReadError> {
    let (mut graph, mut subgraphs, mut has_invisible) = (Builder::default(), Vec::new(), false);
    for (index, (number, whole)) in lines(text).enumerate() {
        let refusal = |cause| ReadError::at(number, format_args!("{cause}, in {}", quoted(whole)));
        let mut line = Line(if index == 0 { after_heading(whole).unwrap_or("") } else { whole });
        while !line.0.trim().is_empty() && !line.0.trim_start().starts_with("%%") {
            let keyword = line.0.trim_start().split([' ', '\t', ';']).next().unwrap_or("");
            if OF_LOOKS.contains(&keyword) || keyword.is_empty() {
                subgraphs.extend(line.accept("subgraph").then(|| line.name()));
                line.0 = line.0.split_once(';').map_or("", |(_, rest)| rest);
                continue;
            }
            let mut tails = line.nodes(&mut graph).map_err(refusal)?;
            while !line.is_at_end() {
                let link = line.link().map_err(refusal)?;
                let heads = line.nodes(&mut graph).map_err(refusal)?;
                options.check_size(graph.edges.len(), tails.len().saturating_mul(heads.len()))?;
                has_invisible |= link == Link::Invisible;
                for (&u, &v) in tails.iter().flat_map(|u| heads.iter().map(move |v| (u, v))) {
                    if link != Link::Invisible {
                        graph.add_edge(u, v, None);
                        graph.set_direction(link == Link::Arc);
                    }
                }
                tails = heads;
            }
        }
    }
    if let Some(name) = subgraphs.into_iter().find(|name| graph.ids.find(name).is_some()) {
        graph.notes.push(format!(
            "the subgraph {} has links, and is read as one more vertex",
            quoted(name)
        ));
    }
    graph.notes.extend(has_invisible.then(|| "the invisible links, ~~~, are left out".into()));
    graph.settle_directions(true);
    graph.finish(options)
}
