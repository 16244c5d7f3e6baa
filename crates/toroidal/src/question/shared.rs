//! The options that all tasks share, and how each is read from a user's text.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use toroidal_core::{Operation, Setting};
use toroidal_io::{FileKind, Format, ReadOptions, Style};

use super::style::set_style;
use super::{Condition, Value};
use crate::Error;
use crate::annotate::AnnotationOptions;
use crate::options::{Averaging, Backend, Method, Options, Prefer};

const MOST_THREADS: usize = 1024;

/// All of a request but its task.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct SharedOptions {
    /// How graphs are read.
    pub reading: ReadOptions,
    /// The methods, the backend, the seed and the limits.
    pub options: Options,
    /// An automorphism to keep, as cycles of labels. It is read anew for each graph.
    pub automorphism: Option<String>,
    /// A colour for each point of a permutation group, with commas between them. The graph is then on the
    /// rearrangements of that colouring. Only `growth` and `spectrum` take it.
    pub orbit: Option<String>,
    /// What pictures show beyond the graph.
    pub annotation: AnnotationOptions,
    /// How they look.
    pub style: Style,
    /// Whether they are in 3D, where they could be flat.
    pub is_3d: bool,
    /// The kinds of file that will be written. Some cost work, which is done only if they are wanted.
    pub files: Vec<FileKind>,
    /// Whether the JSON of each answer is wanted. If not, a verdict may come without its drawing.
    pub wants_json: bool,
    /// A batch passes on only the graphs with these verdicts, if there are any, that meet these conditions, such as `girth>=5`.
    pub keep: Vec<String>,
    /// The number of threads that the caller is to provide; `None` for all cores.
    pub threads: Option<usize>,
}

impl Default for SharedOptions {
    fn default() -> Self {
        Self {
            reading: ReadOptions::default(),
            options: Options::default(),
            automorphism: None,
            orbit: None,
            annotation: AnnotationOptions::default(),
            style: Style::default(),
            is_3d: false,
            files: Vec::new(),
            wants_json: true,
            keep: Vec::new(),
            threads: None,
        }
    }
}

impl SharedOptions {
    /// Whether they ask for the spectral method, which ignores a given embedding.
    pub fn is_spectral(&self) -> bool {
        self.options.is_spectral() || self.automorphism.is_some()
    }

    /// Whether nothing is wanted of an answer but its summary.
    pub(crate) fn wants_only_summary(&self) -> bool {
        !self.wants_json && self.files.is_empty()
    }

    /// Whether graphs are kept by this `field` of their answers.
    pub(crate) fn keeps_by(&self, field: &str) -> bool {
        self.keep.iter().any(|word| Condition::parse(word, &[field]).is_ok())
    }

    /// Takes a setting that all tasks share, and tells whether it is one.
    pub(crate) fn set(&mut self, value: Value) -> Result<bool, Error> {
        match value.setting {
            Setting::Automorphism => self.automorphism = Some(value.text()?.into()),
            Setting::Orbit => self.orbit = Some(value.text()?.into()),
            Setting::ThreeD => self.is_3d = value.switch()?,
            Setting::Keep => self.keep.extend(value.text()?.split(',').map(String::from)),
            Setting::Threads => {
                let count =
                    |text: &str| text.parse().ok().filter(|n| (1..=MOST_THREADS).contains(n));
                self.threads = Some(value.read("a number from 1 to 1024", count)?);
            }
            _ => {
                return Ok(set_reading(&mut self.reading, value)?
                    || set_options(&mut self.options, value)?
                    || set_annotation(&mut self.annotation, value)?
                    || set_style(&mut self.style, value)?);
            }
        }
        Ok(true)
    }
}

fn set_reading(reading: &mut ReadOptions, value: Value) -> Result<bool, Error> {
    match value.setting {
        Setting::MaxSize => reading.size_limit = value.whole_number()?,
        Setting::MaxDepth => reading.depth_limit = value.whole_number()?,
        Setting::MaxRatio => reading.ratio_limit = value.whole_number()?,
        Setting::Format => reading.format = Some(value.choice(Format::NAMES)?),
        Setting::IgnoreEmbedding => reading.ignore_embedding = value.switch()?,
        Setting::Simplify => reading.simplify = value.switch()?,
        Setting::LargestComponent => reading.largest_component = value.switch()?,
        Setting::Operation => {
            reading.operations.extend(value.list(|own| own.choice(Operation::NAMES))?)
        }
        Setting::Cells => {
            reading.cells = Some(value.read("two numbers from 1 on, as in 4,3", cells)?)
        }
        Setting::Directed => reading.directed = value.switch()?,
        Setting::Shard => {
            reading.shard = value.read("R/M with R from 0 to M-1, as in 0/8", shard)?
        }
        Setting::Words => reading.words = value.switch()?,
        Setting::Subgroup => reading.subgroup = Some(value.text()?.into()),
        Setting::KeepSeams => reading.keep_seams = value.switch()?,
        _ => return Ok(false),
    }
    Ok(true)
}

fn set_options(options: &mut Options, value: Value) -> Result<bool, Error> {
    match value.setting {
        Setting::Backend => options.backend = value.choice(Backend::NAMES)?,
        Setting::Seed => options.seed = value.whole_number()?,
        Setting::TimeLimit => {
            options.time_limit = Some(value.read("a number of seconds, 0 or more", seconds)?)
        }
        Setting::Method => options.method = value.choice(Method::NAMES)?,
        Setting::Prefer => options.prefer = value.choice(Prefer::NAMES)?,
        Setting::LayoutBy => options.layout_by = Some(value.text()?.into()),
        Setting::Averaging => options.averaging = value.choice(Averaging::NAMES)?,
        Setting::Iterations => options.iterations = Some(value.whole_number()?),
        Setting::Planes => {
            options.planes = Some(value.read("two different numbers from 1 on, as in 1,2", planes)?)
        }
        Setting::Weights => options.weights = value.switch()?,
        Setting::Normalised => options.normalised = value.switch()?,
        _ => return Ok(false),
    }
    Ok(true)
}

fn set_annotation(annotation: &mut AnnotationOptions, value: Value) -> Result<bool, Error> {
    match value.setting {
        // Each further one is the next subgroup of the chain.
        Setting::Cosets => {
            let above = annotation.cosets.take().map_or(String::new(), |chain| chain + ";");
            annotation.cosets = Some(above + value.text()?);
        }
        Setting::ColourBy => annotation.colour_by = Some(value.text()?.into()),
        Setting::Highlight if annotation.highlight.is_some() => {
            annotation.more_highlights.push(value.text()?.into())
        }
        Setting::Name => annotation.names.push(value.text()?.into()),
        Setting::NoStyles => annotation.no_styles = value.switch()?,
        Setting::Highlight => annotation.highlight = Some(value.text()?.into()),
        Setting::Generators => annotation.generators = Some(value.text()?.into()),
        Setting::Obstruction => annotation.obstruction = value.switch()?,
        _ => return Ok(false),
    }
    Ok(true)
}

fn shard(text: &str) -> Option<[usize; 2]> {
    let (r, m) = text.split_once('/')?;
    let [r, m] = [r.trim().parse().ok()?, m.trim().parse().ok()?];
    (r < m && m <= u32::MAX as usize).then_some([r, m])
}

fn cells(text: &str) -> Option<[usize; 2]> {
    let (m, n) = text.split_once([',', 'x', '×']).unwrap_or((text, text));
    Some([m.trim().parse().ok()?, n.trim().parse().ok()?]).filter(|cells| !cells.contains(&0))
}

fn seconds(text: &str) -> Option<Duration> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds >= 0.0)?;
    Some(Duration::from_secs_f64(seconds.min(1e9)))
}

/// From two numbers counted from 1 to two indices.
fn planes(text: &str) -> Option<[usize; 2]> {
    let index = |word: &str| word.trim().parse::<usize>().ok()?.checked_sub(1);
    let (i, j) = text.split_once(',')?;
    Some([index(i)?, index(j)?]).filter(|[i, j]| i != j)
}
