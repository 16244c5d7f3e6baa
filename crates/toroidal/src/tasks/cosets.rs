//! The picture of a group that is not listed: its chain of cosets, to the depth that can be seen.

use std::sync::Arc;
use std::{fmt, io};

use toroidal_core::unstable::GroupForm;
use toroidal_core::{Labels, Setting, Stopped, Subject};
use toroidal_figure::unstable::{CosetLevel, NestedCosets};
use toroidal_groups::{CosetChain, Halt};
use toroidal_io::{Data, Export, Figure, Style, printable};

use crate::Error;
use crate::annotate::{AnnotationOptions, other_generators};
use crate::answer::{Answer, Targets, TaskResult};
use crate::drawer::Drawer;

/// No more pairs of cosets than this are drawn for one generator.
const MOST_PAIRS: usize = 25_000;
/// Distances are found down to the level that has at most so many cosets.
const MOST_MEASURED: usize = 400_000;
/// A word that stands out is followed through at most so many cosets, of all levels together.
const MOST_WALKED: usize = 5_000_000;

/// A chain of subgroups, with the edges between their cosets. Its pictures show a disc for each coset.
#[derive(Clone)]
pub struct CosetsResult {
    subject: Subject,
    chain: Arc<CosetChain>,
    cosets: NestedCosets,
    /// What its pictures lack.
    warning: Option<String>,
}

/// The product of `factors`: exact if it is short, and otherwise to two digits.
fn product(factors: &[usize]) -> String {
    let exact = factors.iter().try_fold(1u64, |all, &own| all.checked_mul(own as u64));
    exact.filter(|&all| all < 10u64.pow(15)).map_or_else(
        || {
            let logarithm: f64 = factors.iter().map(|&own| (own as f64).log10()).sum();
            format!("about {:.1}×10^{}", 10f64.powf(logarithm.fract()), logarithm.floor())
        },
        |all| all.to_string(),
    )
}

impl Drawer {
    /// The cosets of a `group` that is not listed, with what is `wanted` in their pictures.
    pub fn draw_cosets(
        &self,
        group: &Subject,
        wanted: &AnnotationOptions,
    ) -> Result<CosetsResult, Error> {
        let (Some(GroupForm::Concrete(concrete)), Some(legend)) =
            (group.unlisted_group.as_ref().map(|own| own.form()), &group.colouring)
        else {
            let limit = Setting::MaxSize;
            return Err(Error::refusal(format!(
                "a group beyond {limit} is drawn only if it is given by permutations or matrices"
            )));
        };
        let refusal = |setting: Setting, allowed| {
            Error::refusal(format!("for a group that is not listed, {setting} {allowed}"))
        };
        if wanted.cosets.as_ref().is_some_and(|chain| chain.trim() != "auto") {
            return Err(refusal(Setting::Cosets, "takes only auto"));
        } else if wanted.colour_by.as_ref().is_some_and(|field| field.trim() != "distance") {
            return Err(refusal(Setting::ColourBy, "takes only distance"));
        } else if !wanted.more_highlights.is_empty() {
            return Err(refusal(Setting::Highlight, "takes only one word"));
        } else if wanted.obstruction || wanted.path_between.is_some() || !wanted.names.is_empty() {
            return Err(toroidal_core::unstable::not_listed().into());
        }
        let control = self.control();
        let chain = CosetChain::new(concrete, &control).map_err(|halt| match halt {
            Halt::Failed(cause) => Error::from(cause),
            _ => Stopped.into(),
        })?;
        let indices = chain.indices();
        let level = |(depth, &count): (usize, &usize)| {
            let (point, order) = (chain.fixed_point(depth), product(&indices[depth + 1..]));
            let description = match depth {
                _ if depth + 1 == indices.len() => format!("{count} elements"),
                0 => format!("{count} cosets of the stabiliser of {point}, of order {order}"),
                _ => format!("in each, {count} that also fix {point}, of order {order}"),
            };
            CosetLevel { count, description, joined: Vec::new() }
        };
        let mut levels = Vec::from_iter(indices.iter().enumerate().map(level));
        let hidden = wanted
            .generators
            .as_ref()
            .map_or(Ok(Vec::new()), |list| other_generators(group, list))?;
        for generator in (0..legend.generators().len()).filter(|own| !hidden.contains(own)) {
            control.check()?;
            levels[chain.level_of(generator)]
                .joined
                .push((generator, chain.joined_by(generator, MOST_PAIRS)));
        }
        let walk = |text: &String| {
            let word = legend.read_words(text)?.concat();
            (word.len() * indices.len() <= MOST_WALKED)
                .then(|| (text.clone(), chain.walk(&word)))
                .ok_or_else(|| refusal(Setting::Highlight, "takes no word that is so long"))
        };
        let walk = wanted.highlight.as_ref().map(walk).transpose()?;

        let is_measured =
            |&depth: &usize| indices[..depth].iter().product::<usize>() <= MOST_MEASURED;
        let depth = (1..=indices.len()).take_while(is_measured).count();
        let depth = if wanted.colour_by.is_some() { depth } else { 0 };
        let mut distances =
            Vec::from_iter((depth > 0).then(|| chain.distances(depth, &control).ok()).flatten());
        while let Some(inner) = distances.first().filter(|_| distances.len() < depth) {
            let nearest = inner
                .chunks(indices[depth - distances.len()])
                .filter_map(|own| own.iter().min().copied());
            distances.insert(0, nearest.collect());
        }
        let warning = (wanted.colour_by.is_some() && distances.is_empty())
            .then(|| "the distances were not found in time, so no coset is coloured".into());
        let name = group.name.as_deref().map_or(String::new(), |name| {
            toroidal_io::abridged(&printable(name)).chars().take(48).collect::<String>() + ": "
        });
        let title = format!("{name}{} elements", product(&indices));
        let (names, labels) = (chain.points(), Labels::default());
        let cosets =
            NestedCosets { title, legend: legend.clone(), levels, names, labels, distances, walk };
        let mut result =
            CosetsResult { subject: group.clone(), chain: chain.into(), cosets, warning };
        let plain = result.clone();
        result.cosets.labels =
            Labels::computed(move |own| plain.describe(&plain.cosets.address(own.index())));
        Ok(result)
    }
}

impl CosetsResult {
    /// For each subgroup of the chain, its index in the one before.
    pub fn indices(&self) -> Vec<usize> {
        self.chain.indices()
    }

    #[doc(hidden)]
    pub fn nested(&self) -> &NestedCosets {
        &self.cosets
    }

    /// The coset at an address of [`nested`](Self::nested), in words.
    #[doc(hidden)]
    pub fn describe(&self, address: &[usize]) -> String {
        let (element, below) = (self.chain.element(address), &self.indices()[address.len()..]);
        let what = if below.is_empty() {
            element
        } else {
            format!("the coset of {element}, with {} elements", product(below))
        };
        what + &self
            .cosets
            .distance(address)
            .map_or(String::new(), |distance| format!(", at distance {distance}"))
    }

    pub(super) fn into_answer(self) -> Answer {
        Answer { warning: self.warning.clone(), ..Answer::new(self.subject.clone(), self) }
    }
}

impl Export for CosetsResult {
    fn write_json(&self, out: &mut dyn io::Write) -> io::Result<()> {
        let level = |(depth, own): (usize, &CosetLevel)| {
            let joined = own.joined.iter().map(|(generator, pairs)| serde_json::json!({"generator": generator + 1, "pairs": pairs}));
            serde_json::json!({"fixes": self.chain.fixed_point(depth), "index": own.count, "joined": Vec::from_iter(joined)})
        };
        let object = serde_json::json!({
            "format": "toroidal-cosets",
            "version": 1,
            "name": self.subject.name,
            "method": "cosets",
            "generators": Vec::from_iter(self.cosets.legend.generators().iter().map(|own| &own.name)),
            "levels": Vec::from_iter(self.cosets.levels.iter().enumerate().map(level)),
        });
        writeln!(out, "{object}")
    }

    fn data(&self) -> Data<'_> {
        Data::new(&self.subject)
    }

    fn figure(&self, style: &Style) -> Option<Figure> {
        Some(Figure::of_cosets(&self.cosets, style))
    }
}

impl TaskResult for CosetsResult {
    fn json(&self, _: &Subject, out: &mut dyn io::Write) -> io::Result<()> {
        self.write_json(out)
    }

    fn show(&self, _: &Subject, targets: &mut Targets) -> Result<(), Error> {
        targets.write(self)
    }
}

impl fmt::Display for CosetsResult {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let indices = Vec::from_iter(self.indices().iter().map(usize::to_string)).join(", ");
        write!(
            out,
            "{}, not listed\ndrawn as a chain of cosets, with the indices {indices}",
            self.cosets.title
        )
    }
}

impl fmt::Debug for CosetsResult {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("CosetsResult").field("indices", &self.indices()).finish_non_exhaustive()
    }
}
