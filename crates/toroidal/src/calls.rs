//! One call for each task, with its default options.

use toroidal_core::Control;
use toroidal_io::Reader;

use crate::tasks::{
    AnyCheck, DrawResult, Drawer, EmbedResult, GenusResult, GrowthResult, InfoResult,
    PlanesOptions, PlanesResult, SpectrumResult, UpwardResult, WordOptions, WordResult, XyzResult,
    decide,
};
use crate::{Answer, Answerer, AsSubject, Error, Request};

/// The answer to any `request` about `graph`, which is first changed as the request's options of
/// reading say. For many graphs, use an [`Answerer`] or a [`Batch`](crate::batch::Batch).
pub fn answer(request: &Request, graph: &impl AsSubject) -> Result<Answer, Error> {
    let answerer = Answerer::new(request.clone())?;
    let reading = answerer.request().shared.reading.clone();
    let subject = Reader::of_subject(graph.as_subject()?.into_owned(), reading)?.first()?;
    let mut answer = answerer.answer(subject.into(), None)?;
    answer.notes.extend_from_slice(answerer.warnings());
    Ok(answer)
}

fn drawer() -> Result<Drawer, Error> {
    Drawer::new(Default::default())
}

/// Draws `graph` on the torus.
///
/// ```
/// use toroidal::graphs::{Graph, Verdict};
/// let k33 = Graph::new(6, (0..3).flat_map(|u| (3..6).map(move |v| (u, v))))?;
/// let result = toroidal::draw(&k33)?;
/// assert_eq!((result.verdict, result.certificate.crossings()), (Verdict::Toroidal, Some(0)));
/// # Ok::<(), toroidal::Error>(())
/// ```
pub fn draw(graph: &impl AsSubject) -> Result<DrawResult, Error> {
    drawer()?.draw(graph)
}

/// Decides exactly whether `graph` embeds. A given embedding is kept, and judged by its genus.
///
/// ```
/// let result = toroidal::embed(&toroidal::open("K8")?, &Default::default())?;
/// assert_eq!(result.verdict, toroidal::graphs::Verdict::NotToroidal);
/// # Ok::<(), toroidal::Error>(())
/// ```
pub fn embed(graph: &impl AsSubject, control: &Control) -> Result<EmbedResult, Error> {
    decide(&*graph.as_subject()?, Default::default(), control)
}

/// The least genus of `graph`. The search has no time limit, and may take very long.
pub fn genus(graph: &impl AsSubject) -> Result<GenusResult, Error> {
    drawer()?.genus(graph, Default::default())
}

/// The size, the components, the girth and the diameter of `graph`.
pub fn info(graph: &impl AsSubject) -> Result<InfoResult, Error> {
    drawer()?.info(graph)
}

/// The numbers of vertices at each distance from the first. A large group must not be listed, as with [`open_group`].
///
/// ```
/// let growth = toroidal::growth(&toroidal::open_group("pancake:9")?)?;
/// assert_eq!((growth.diameter, growth.layers[1]), (Some(10), 8));
/// # Ok::<(), toroidal::Error>(())
/// ```
///
/// [`open_group`]: crate::open_group
pub fn growth(graph: &impl AsSubject) -> Result<GrowthResult, Error> {
    drawer()?.growth(graph, &Default::default())
}

/// A word in the generators of a `group` for an `element`: a shortest, if that is within reach.
///
/// ```
/// let found = toroidal::word(&toroidal::open_group("lrx:6")?, "(2,3)")?;
/// assert_eq!((found.word.as_deref(), found.shortest), (Some("a^-1 b a"), true));
/// # Ok::<(), toroidal::Error>(())
/// ```
pub fn word(group: &impl AsSubject, element: &str) -> Result<WordResult, Error> {
    drawer()?.word(group, &WordOptions { element: element.into(), ..Default::default() })
}

/// The ten lowest eigenpairs of the Laplacian.
pub fn spectrum(graph: &impl AsSubject) -> Result<SpectrumResult, Error> {
    drawer()?.list_spectrum(graph, Default::default())
}

/// The lowest rotational planes.
pub fn planes(graph: &impl AsSubject) -> Result<PlanesResult, Error> {
    drawer()?.list_planes(&*graph.as_subject()?, PlanesOptions::default().count)
}

/// A bendless orthogonal drawing of a cubic graph in space, or the proof that there is none.
pub fn xyz_drawing(graph: &impl AsSubject) -> Result<XyzResult, Error> {
    drawer()?.xyz(graph, &Default::default())
}

/// A drawing on the horizontal torus in which each edge rises from its first end to its second, or the
/// proof that there is none.
pub fn upward_drawing(graph: &impl AsSubject) -> Result<UpwardResult, Error> {
    drawer()?.upward(graph, Default::default())
}

/// The exact test of the drawing that came with `graph`.
pub fn check(graph: &impl AsSubject) -> Result<AnyCheck, Error> {
    drawer()?.check_any(&*graph.as_subject()?, None)
}
