//! What a Rust program expects of the library: types, errors, and claims that stay true.

use std::sync::Arc;
use std::time::Duration;

use serde_json::json;
use toroidal::io::{Export, Figure, FileKind, Format, ReadOptions, Style, Theme};
use toroidal::upward::{Doubt, Route};
use toroidal::{
    Control, DrawResult, Drawer, Error, Method, MethodUsed, Options, Permutation, Pose, Reason,
    Refutation, Subject, Verdict, Vertex, XyzOptions, open, xyz,
};

fn drawer(change: impl FnOnce(&mut Options)) -> Drawer {
    let mut options = Options::default();
    change(&mut options);
    Drawer::new(options).unwrap()
}

fn written(result: &impl Export, kind: FileKind) -> String {
    let mut text = Vec::new();
    result.write(kind, &Style::default(), &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn one_error_type_is_reached_from_reading_drawing_and_saving() {
    let job = |source: &str, path: &str| -> Result<(), Error> {
        let graph = open(source)?;
        Ok(toroidal::draw(&graph)?.save(&graph, path)?)
    };
    assert!(matches!(job("heawod", "x.svg"), Err(Error::Read(_))));
    let unwritten = job("heawood", "no/such/folder/x.svg");
    assert!(matches!(unwritten, Err(Error::Write { kind: std::io::ErrorKind::NotFound, .. })));
}

#[test]
fn options_go_to_text_and_back() {
    assert_eq!(
        ("Spectral".parse(), Method::Spectral.to_string()),
        (Ok(Method::Spectral), "spectral".into())
    );
    assert_eq!(
        ("not-toroidal".parse(), "mtx".parse()),
        (Ok(Verdict::NotToroidal), Ok(Format::MatrixMarket))
    );
    assert!("upright".parse::<Pose>().unwrap_err().to_string().contains("horizontal, vertical"));

    let text = json!({"method": "spectral", "automorphism": [1, 2, 0], "seed": 7});
    let options: Options = serde_json::from_value(text).unwrap();
    let again: Options = serde_json::from_value(json!(options)).unwrap();
    assert_eq!((again.method, again.seed), (Method::Spectral, 7));
    assert_eq!(again.automorphism, Permutation::from_images(vec![1, 2, 0]));
    for wrong in [json!({"automorphism": [0, 0]}), json!({"sead": 7}), json!({"backend": "tpu"})] {
        assert!(serde_json::from_value::<Options>(wrong).is_err());
    }
    let style: Style =
        serde_json::from_value(json!({"theme": "dark", "torus": {"roll": 2}})).unwrap();
    assert_eq!((style.theme, style.torus.major), (Theme::Dark, 2.5));
    assert!(style.validate().unwrap_err().to_string().contains("roll"));
    assert_eq!(json!(ReadOptions::default())["shard"], json!([0, 1]));
}

#[test]
fn results_are_typed_and_serialise_as_the_command_prints_them() {
    let (k8, drawer) = (open("K8").unwrap(), drawer(|_| {}));
    let drawn = drawer.draw(&k8).unwrap();
    assert!(matches!(drawn.reason(), Some(Reason::Refuted(Refutation::Euler { edges: 28, .. }))));
    assert_eq!(drawn.method().as_str(), drawn.method);
    let printed: serde_json::Value = written(&drawn.report(&k8), FileKind::Json).parse().unwrap();
    assert_eq!(json!(drawn), printed);
    assert!(
        drawn.to_string().starts_with("K8: not-toroidal; 8 vertices, 28 edges\nreason: by Euler")
    );
    assert_eq!(drawer.draw(&open("grid:4,4").unwrap()).unwrap().method(), MethodUsed::Map);

    let cube = open("cube").unwrap();
    assert_eq!(
        json!(drawer.embed(&cube, Default::default()).unwrap())["faces"].as_array().unwrap().len(),
        6
    );
    assert_eq!(json!(drawer.xyz(&cube, &XyzOptions::default()).unwrap())["volume"], 1);
    assert_eq!(
        json!(drawer.list_spectrum(&cube, Default::default()).unwrap())["multiplicities"],
        json!([1, 3, 3, 1])
    );
    assert_eq!(
        drawer.upward(&cube, Default::default()).unwrap().answer.method(),
        Some(Route::Theorem)
    );
}

#[test]
fn iterators_can_be_finished_on_another_thread() {
    let (k5, pappus, control) = (open("K5").unwrap(), open("pappus").unwrap(), Control::default());
    let mut embeddings = k5.graph.embeddings(&control);
    let mut surfaces = xyz::Surfaces::new(&pappus, Default::default(), &control);
    assert!(embeddings.next().is_some() && surfaces.next().is_some());
    let rest = std::thread::spawn(move || (embeddings.count(), surfaces.count()));
    assert_eq!(rest.join().unwrap(), (5, 1));

    fn is_shared<T: Send + Sync>() {}
    is_shared::<(Drawer, Error, DrawResult, toroidal::EmbedResult, toroidal::XyzResult)>();
    is_shared::<(toroidal::UpwardResult, toroidal::SpectrumResult, toroidal::PlanesResult)>();
    is_shared::<(toroidal::CheckResult, toroidal::ConvertResult)>();
}

#[test]
fn cancelling_is_told_from_the_time_limit() {
    let cancelled =
        drawer(|options| options.control = Control::default().cancelled_by(Arc::new(true.into())));
    let late = drawer(|options| options.time_limit = Some(Duration::ZERO));
    let (graph, large) = (open("pappus").unwrap(), open("grid:30,30").unwrap());
    for (drawer, reason, doubt) in [
        (cancelled, Reason::Cancelled, Doubt::Cancelled),
        (late, Reason::TimeLimit, Doubt::TimeLimit),
    ] {
        let drawn = drawer.draw(&graph).unwrap();
        assert_eq!((drawn.reason(), &drawn.reason), (Some(&reason), &Some(reason.to_string())));
        assert_eq!(drawer.draw_embeddings(&graph).unwrap()[0].reason(), Some(&reason));
        assert_eq!(drawer.embed(&graph, Default::default()).unwrap().reason(), Some(&reason));
        assert_eq!(
            drawer.xyz(&graph, &XyzOptions::default()).unwrap().interruption.as_ref(),
            Some(&reason)
        );
        assert_eq!(drawer.upward(&graph, Default::default()).unwrap().answer.doubt(), Some(doubt));
        assert_eq!(
            drawer.list_spectrum(&large, Default::default()).unwrap().spectrum.unwrap_err(),
            reason
        );
    }
}

#[test]
fn a_kept_automorphism_is_not_worked_on_after_the_deadline() {
    let k7 = open("K7").unwrap();
    let turn = k7.parse_permutation("(0,1,2,3,4,5,6)").unwrap();
    let over = Control::default().within(Some(Duration::ZERO));
    let kept = toroidal_spectral::unstable::Candidates::keeping(
        toroidal::spectral::Laplacian::new(&k7.graph),
        &turn,
        0,
        &over,
    );
    assert!(matches!(kept, Err(toroidal::spectral::Error::Stopped(_))));
    let drawn = drawer(|options| (options.automorphism, options.control) = (Some(turn), over))
        .draw(&k7)
        .unwrap();
    assert_eq!((drawn.verdict, drawn.reason()), (Verdict::Unknown, Some(&Reason::TimeLimit)));
}

#[test]
fn the_spectral_method_refuses_to_draw_chosen_embeddings() {
    let spectral = drawer(|options| options.method = Method::Spectral);
    assert!(matches!(spectral.draw_embeddings(&open("K5").unwrap()), Err(Error::Mismatch(_))));
}

/// A crossing-free drawing of K5 in which vertex 0 has then been put on vertex 1.
fn spoilt() -> (Subject, DrawResult) {
    let k5 = open("K5").unwrap();
    let mut result = toroidal::draw(&k5).unwrap();
    let [from, to] = [0, 1].map(|v| result.drawing.positions()[Vertex(v)]);
    result.drawing = result
        .drawing
        .moved(|v| if v.0 == 0 { [to[0] - from[0], to[1] - from[1]] } else { [0.0; 2] });
    (k5, result)
}

#[test]
fn no_writer_passes_on_a_stale_certificate() {
    let (k5, result) = spoilt();
    assert!(result.certificate.is_crossing_free() && !result.certificate.is_for(&result.drawing));
    let report = result.report(&k5);
    assert!(written(&report, FileKind::Json).contains(r#""crossing_free":false"#));
    let mut solid = Vec::new();
    Figure::solid(&report.scene(&Style::default()), &Style::default())
        .write_svg(&mut solid)
        .unwrap();
    for text in
        [written(&report, FileKind::Svg), String::from_utf8(solid).unwrap(), result.to_string()]
    {
        assert!(!text.contains("certified"), "{text}");
    }
    assert!(report.write(FileKind::PlanarCode, &Style::default(), Vec::new()).is_err());
    let edited = result.edited(result.drawing.clone(), &Control::default()).unwrap();
    assert!(!edited.certificate.is_crossing_free() && edited.method() == MethodUsed::Edited);
}

#[test]
fn no_writer_calls_an_edited_drawing_upward() {
    let mut result = drawer(|_| {}).upward(&open("path:3").unwrap(), Default::default()).unwrap();
    assert_eq!(json!(result)["verdict"], "upward");
    let (drawing, _) = result.answer.drawing.as_mut().unwrap();
    *drawing = drawing.moved(|_| [0.0, 0.25]);
    assert_eq!(
        (&json!(result)["verdict"], &json!(result)["crossing_free"]),
        (&json!("unknown"), &json!(true))
    );
}

#[test]
fn a_group_that_is_not_listed_is_no_graph_of_one_vertex() {
    let mut options = ReadOptions::default();
    options.most_listed = Some(0);
    let group = toroidal::io::Reader::open("S20", options).unwrap().first().unwrap();
    let drawer = drawer(|_| ());
    let errors = [
        drawer.draw(&group).err(),
        drawer.draw_embeddings(&group).err(),
        drawer.embed(&group, Default::default()).err(),
        drawer.genus(&group, Default::default()).err(),
        drawer.list_spectrum(&group, Default::default()).err(),
        drawer.xyz(&group, &Default::default()).err(),
        drawer.upward(&group, Default::default()).err(),
        drawer.convert(&group, &[FileKind::Graph6]).err(),
    ];
    for (task, error) in errors.into_iter().enumerate() {
        assert!(error.is_some_and(|own| own.to_string().contains("not listed")), "{task}");
    }
}
