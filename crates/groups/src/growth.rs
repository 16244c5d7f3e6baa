//! The growth of a graph: the numbers of vertices at distance 0, 1, 2, ... from the first. Those at one distance
//! are a *layer*.

use toroidal_core::{Control, Error, Stopped};

/// So many vertices of the last layer are named.
pub const SAMPLES: usize = 10;
const MOST_LAYERS: usize = 100_000_000;

/// Why a search has ended early.
#[derive(Clone, Debug, PartialEq)]
pub enum Halt {
    /// It was cancelled, or ran out of time.
    Stopped,
    /// The next layer does not fit the memory that it may use.
    OutOfMemory,
    /// The next layer has 2⁶⁴ vertices or more.
    Overflow,
    /// No method here can prove the next layer.
    NoMethod,
    /// The input is at fault, or a file or a device has failed.
    Failed(Error),
}

impl From<Stopped> for Halt {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

impl From<Error> for Halt {
    fn from(cause: Error) -> Self {
        Self::Failed(cause)
    }
}

impl Halt {
    /// A failure with this cause.
    pub fn failed(cause: impl ToString) -> Self {
        Error::BadParameters(cause.to_string()).into()
    }
}

/// A breadth-first search, which stands at one layer.
pub trait Search {
    /// Goes on to the next layer, and gives its size. If that is 0, or after an error, it stands where it stood.
    fn advance(&mut self, control: &Control) -> Result<u64, Halt>;

    /// Whether there is a further layer, where that can be told with no step.
    fn has_more(&self) -> Option<bool> {
        None
    }

    /// The labels of up to [`SAMPLES`] vertices of its layer.
    fn samples(&mut self) -> Result<Vec<String>, Halt>;
}

/// The layers that a search has counted.
#[derive(Clone, Debug, PartialEq)]
pub struct Growth {
    /// Their sizes.
    pub layers: Vec<u64>,
    /// Whether no layer is left.
    pub is_complete: bool,
    /// Some vertices of the last.
    pub farthest: Vec<String>,
    /// Why it has fewer layers than were wanted.
    pub halt: Option<Halt>,
}

impl Growth {
    /// Takes a new `search` to this `radius` or to its end. `total` is the number of all vertices, if that is known.
    pub fn of(
        search: &mut dyn Search,
        total: Option<u128>,
        radius: usize,
        control: &Control,
    ) -> Result<Self, Halt> {
        let (mut layers, mut seen) = (vec![1], 1u128);
        let (mut farthest, mut is_complete, mut halt) = (None, total == Some(seen), None);
        while !is_complete {
            if layers.len() > radius {
                // One more step may be needed, only to tell whether this layer is the last.
                farthest = Some(search.samples()?);
                let has_more = total.map(|_| true).or_else(|| search.has_more());
                is_complete = !has_more.unwrap_or_else(|| search.advance(control) != Ok(0));
                break;
            }
            let of_all =
                total.filter(|_| radius == usize::MAX).map(|total| seen as f64 / total as f64);
            control.report(
                "layers",
                of_all.or((radius < usize::MAX).then(|| layers.len() as f64 / (radius + 1) as f64)),
            );
            match control.check().map_err(Halt::from).and_then(|()| search.advance(control)) {
                Ok(0) if let Some(total) = total => {
                    return Err(Halt::failed(format_args!(
                        "the layers hold {seen} vertices, but there are {total}"
                    )));
                }
                Ok(0) => is_complete = true,
                Ok(_) if layers.len() == MOST_LAYERS => {
                    return Err(Halt::failed(format_args!(
                        "there are more than {MOST_LAYERS} layers"
                    )));
                }
                Ok(size) => {
                    layers.push(size);
                    seen += u128::from(size);
                    is_complete = total == Some(seen);
                }
                Err(failure @ Halt::Failed(_)) => return Err(failure),
                Err(cause) => {
                    halt = Some(cause);
                    break;
                }
            }
        }
        Ok(Self {
            layers,
            is_complete,
            farthest: farthest.map_or_else(|| search.samples(), Ok)?,
            halt,
        })
    }
}
