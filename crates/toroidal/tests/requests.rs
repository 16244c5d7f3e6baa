//! The way of the fronts: a request, its answer, the views of that, and a batch.

use std::cell::RefCell;
use std::io;

use toroidal::batch::{Batch, BatchHost};
use toroidal::io::{FileKind, OutputFile, OutputHost, ReadOptions, Reader, Scene, Style, View};
use toroidal::tasks::{DrawResult, EmbedResult};
use toroidal::{Answerer, Error, Request, Setting, Status, Task, open};

const TASKS: [&str; 10] =
    ["draw", "embed", "genus", "info", "spectrum", "planes", "xyz", "upward", "check", "convert"];

/// Each of the `settings` is a name, perhaps with `=` and a value.
fn request(task: &str, settings: &str) -> Result<Request, Error> {
    let mut request = Request::new(Task::named(task).unwrap());
    for word in settings.split_whitespace() {
        let (name, text) =
            word.split_once('=').map_or((word, None), |(name, text)| (name, Some(text.as_ref())));
        request.set(Setting::named(name).unwrap(), text)?;
    }
    request.prepare().map(|_| request)
}

#[derive(Default)]
struct Listener(RefCell<Vec<String>>);

impl OutputHost for Listener {
    fn tell(&self, note: &str) {
        self.0.borrow_mut().push(note.into());
    }

    fn is_cancelled(&self) -> bool {
        false
    }

    fn render(&self, _: &Scene, _: &Style, _: &mut OutputFile) -> Option<io::Result<()>> {
        None
    }
}

impl BatchHost for Listener {}

#[test]
fn a_refusal_names_the_setting_at_fault() {
    for (task, settings, at_fault) in [
        ("draw", "roll=7", Setting::Roll),
        ("draw", "seed", Setting::Seed),
        ("draw", "dual=1", Setting::Dual),
        ("draw", "radius=2", Setting::Surface),
        ("draw", "all method=spectral", Setting::All),
        ("embed", "keep=xyz", Setting::Keep),
        ("genus", "keep=4-2", Setting::Keep),
        ("genus", "flat", Setting::Flat),
        ("upward", "swap", Setting::Swap),
        ("xyz", "method=spectral", Setting::Method),
    ] {
        let error = request(task, settings).unwrap_err();
        assert!(
            matches!(error, Error::Usage { setting, .. } if setting == Some(at_fault)),
            "{error}"
        );
    }
}

#[test]
fn a_request_that_went_through_json_gets_the_same_answer() {
    let (first, k8) =
        (request("embed", "obstruction seed=3 theme=dark").unwrap(), open("K8").unwrap());
    let second: Request = serde_json::from_str(&serde_json::to_string(&first).unwrap()).unwrap();
    assert_eq!(second.shared.style, first.shared.style);
    let [first, second] = [first, second].map(|own| toroidal::answer(&own, &k8).unwrap());
    let obstruction =
        |own: toroidal::Answer| own.into_result::<EmbedResult>().unwrap().obstruction.unwrap();
    assert!(first.get::<DrawResult>().is_none());
    assert_eq!(obstruction(first), obstruction(second));
}

#[test]
fn a_group_that_is_not_listed_is_refused_where_its_graph_is_needed() {
    let mut reading = ReadOptions::default();
    reading.most_listed = Some(0);
    let s20 = Reader::open("S20", reading).unwrap().first().unwrap();
    for task in TASKS.into_iter().filter(|&task| task != "spectrum") {
        let refusal = toroidal::answer(&request(task, "").unwrap(), &s20).unwrap_err();
        assert!(refusal.to_string().contains("not listed"), "{task}: {refusal}");
    }
    let tiling = toroidal::answer(&request("draw", "surface=auto radius=2").unwrap(), &s20);
    assert!(tiling.unwrap().to_string().contains("tiling"));
}

#[test]
fn each_kind_of_file_gets_its_view() {
    use FileKind::{Dot, Json, Obj, Svg};
    for (task, settings, graph, kind, expected) in [
        ("draw", "", "K7", Svg, "cell"),
        ("draw", "3d", "K7", Svg, "scene"),
        ("draw", "", "K7", Obj, "scene"),
        ("draw", "", "K7", Dot, "data"),
        ("draw", "surface=auto 3d", "K8", Svg, "scene"),
        ("draw", "surface=auto", "K8", Svg, "figure"),
        ("draw", "surface=auto", "K8", Obj, "scene"),
        ("genus", "", "K8", Svg, "figure"),
        ("genus", "", "K8", Json, "json"),
        ("xyz", "", "pappus", Svg, "scene"),
        ("xyz", "flat", "pappus", Svg, "cell"),
        ("xyz", "", "petersen", Svg, "none"),
    ] {
        let answerer = Answerer::new(request(task, settings).unwrap()).unwrap();
        let answer = answerer.answer(open(graph).unwrap().into(), None).unwrap();
        let view = answerer.with_views(&answer, kind, |views| {
            Ok(match views.for_file(kind) {
                Ok(View::Json) => "json",
                Ok(View::Data(_)) => "data",
                Ok(View::Cell(_)) => "cell",
                Ok(View::Figure(_)) => "figure",
                Ok(_) => "scene",
                Err(_) => "none",
            })
        });
        assert_eq!(view.unwrap().unwrap_or("none"), expected, "{task} {settings} {graph} {kind:?}");
    }
}

#[test]
fn a_batch_passes_on_what_is_kept_and_tells_its_totals() {
    let source = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&source, "C~\nD~{\nG~~~~{\nF~~~w\n").unwrap();
    for (task, keep, total) in [("embed", "toroidal", "toroidal: 2"), ("genus", "1", "genus 1: 2")]
    {
        let (mut request, host) =
            (request(task, &format!("keep={keep}")).unwrap(), Listener::default());
        request.shared.wants_json = false;
        let mut out = Vec::new();
        assert_eq!(Batch::new(source.path()).run(request, &host, &mut out), Ok(Status::Answered));
        assert_eq!(out, b"D~{\nF~~~w\n");
        assert!(host.0.take().concat().contains(total));
    }
}

#[test]
fn a_file_that_fails_does_not_cost_the_answer() {
    let folder = tempfile::tempdir().unwrap();
    let (mut batch, mut out) = (Batch::new("dyck"), Vec::new());
    batch.files.push(folder.path().join("flat.svg"));
    let failure =
        batch.run(request("xyz", "flat").unwrap(), &Listener::default(), &mut out).unwrap_err();
    assert!(failure.to_string().contains("cannot draw it"));
    assert!(String::from_utf8(out).unwrap().contains(r#""verdict":"xyz""#));
}
