//! Holds the options and the GPU. What a drawer can do is in `draw` and `tasks`.

use toroidal_core::Control;

use crate::engine::Engine;
use crate::{Error, Options};

/// Answers questions about graphs with one set of options, keeping the GPU open between them.
///
/// ```
/// let mut options = toroidal::Options::default();
/// options.method = toroidal::Method::Spectral;
/// let graphs = [toroidal::open("K7")?, toroidal::open("grid:6,4")?];
/// for outcome in toroidal::Drawer::new(options)?.draw_all(&graphs) {
///     assert!(outcome?.certificate.is_crossing_free());
/// }
/// # Ok::<(), toroidal::Error>(())
/// ```
pub struct Drawer {
    pub(crate) options: Options,
    pub(crate) engine: Engine,
}

impl Drawer {
    /// Fails if the GPU is asked for and there is none.
    pub fn new(options: Options) -> Result<Self, Error> {
        Ok(Self { engine: Engine::new(options.backend, options.crossover.clone())?, options })
    }

    /// The control for one graph, whose time starts now.
    pub(crate) fn control(&self) -> Control {
        self.options.control.within(self.options.time_limit)
    }
}
