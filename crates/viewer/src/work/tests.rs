//! Works on drawings as the window does, with no window.

use toroidal::graphs::{Drawing, Verdict};
use toroidal_core::backend::{Averager, Schedule, System};

use super::*;

const VIEW: [u32; 2] = [200, 150];

fn request(path: PathBuf) -> SaveRequest {
    SaveRequest { path, view: VIEW, motion: None }
}

impl Workbench {
    fn on(graph: impl AsRef<Path>) -> Option<Self> {
        let (shared, style) = Default::default();
        let mut workbench =
            Self::new(crate::render::tests::renderer()?, shared, style, Arc::new(|| {}));
        workbench.ask_to(Destination::Open(graph.as_ref().into()));
        workbench.settle();
        Some(workbench)
    }

    fn settle(&mut self) {
        while {
            self.poll();
            self.progress().is_some()
        } {
            std::thread::sleep(Duration::from_millis(2));
        }
    }

    fn document(&self) -> &Document {
        self.document.as_ref().unwrap()
    }

    fn drawing(&self) -> Drawing {
        self.document().history.present().drawing().clone()
    }

    /// Drags vertex 0 along the first axis, in small steps.
    fn drag(&mut self, distance: f64) {
        assert!(self.grab(Vertex(0), [0.0; 2]));
        (1..=20).for_each(|step| {
            self.drag_along(&[[(distance * f64::from(step) / 20.0).rem_euclid(1.0), 0.003]])
        });
        assert!(self.state().starts_with("not certified"));
        self.release();
        self.settle();
    }
}

#[test]
fn an_edit_is_checked_undone_saved_and_opened_again() {
    let Some(mut workbench) = Workbench::on("heawood") else { return };
    let (first, folder) = (workbench.drawing(), tempfile::tempdir().unwrap());
    assert_eq!(
        first,
        toroidal::draw(&toroidal::graphs::named("heawood", 100).unwrap()).unwrap().drawing
    );
    workbench.drag(0.01);
    assert_eq!(workbench.state(), "toroidal, certified free of crossings");
    workbench.drag(1.1);
    let (tangled, version) =
        (workbench.drawing(), Arc::clone(workbench.document().history.present()));
    let crossings = version.result(&Control::default()).unwrap().certificate.crossings().unwrap();
    assert_eq!(workbench.state(), format!("toroidal, not certified: {crossings} crossings"));
    assert_eq!(
        workbench.shown.as_ref().unwrap().gpu_scene.scene.as_ref().marks.len() as u64,
        crossings
    );
    // It went once round the torus, and its edges came along.
    let dart = first.graph().darts_at(Vertex(0))[0];
    assert!((first.displacement(dart)[0] - tangled.displacement(dart)[0] - 1.11).abs() < 1e-9);

    workbench.step_history(-2);
    assert!(workbench.drawing() == first && !workbench.has_unsaved_changes());
    workbench.step_history(2);
    let path = folder.path().join("edited.json");
    workbench.ask_to_save(request(path.clone()), None);
    workbench.settle();
    assert!(!workbench.has_unsaved_changes());
    let reopened = Workbench::on(&path).unwrap();
    assert_eq!((reopened.drawing(), reopened.state()), (tangled, workbench.state()));
    assert_eq!(reopened.document().home, Some(path));
}

#[test]
fn nothing_is_lost_without_a_question_or_to_an_error() {
    let Some(mut workbench) = Workbench::on("K5") else { return };
    let folder = tempfile::tempdir().unwrap();
    workbench.drag(0.02);
    let edited = workbench.drawing();
    workbench.ask_to(Destination::Quit);
    assert_eq!(
        (workbench.has_quit, &workbench.question),
        (false, &Some(Question::Discard(Destination::Quit)))
    );

    workbench.ask_to_save(request(folder.path().join("absent/k5.json")), Some(Destination::Quit));
    workbench.settle();
    assert!(!workbench.has_quit && workbench.error.take().unwrap().contains("absent/k5.json"));
    workbench.go_to(Destination::Open("no-such-graph".into()));
    workbench.settle();
    assert!(workbench.error.take().unwrap().contains("unknown name"));
    workbench.go_to(Destination::Open("grid:900,900".into()));
    workbench.cancel();
    workbench.settle();
    assert!(workbench.drawing() == edited && workbench.has_unsaved_changes());

    let (taken, picture) = (folder.path().join("taken.json"), folder.path().join("k5.png"));
    workbench.ask_to_save(request(picture.clone()), None);
    workbench.settle();
    assert!(
        std::fs::read(picture).unwrap().starts_with(b"\x89PNG") && workbench.has_unsaved_changes()
    );
    std::fs::write(&taken, "mine").unwrap();
    workbench.ask_to_save(request(taken.clone()), Some(Destination::Quit));
    assert_eq!(workbench.question, Some(Question::Replace(request(taken.clone()))));
    workbench.save(request(taken));
    workbench.settle();
    assert!(workbench.has_quit);
}

#[test]
fn live_averaging_moves_the_points_on_the_gpu_as_the_cpu_would() {
    let Some(mut workbench) = Workbench::on("grid:6,5") else { return };
    workbench.drag(0.4);
    let start = workbench.drawing();
    let mut system = [System::through_neighbours(&start, &Control::default())];
    toroidal_spectral::unstable::Cpu.average(&mut system, Schedule::Iterations(13)).unwrap();
    let expected = system[0].apply(&start);
    let is_near = |own: [f64; 2], v| {
        (0..2)
            .map(|axis| own[axis] - expected.positions()[v][axis])
            .all(|gap| (gap - gap.round()).abs() < 1e-6)
    };

    workbench.step();
    workbench.settle();
    workbench.play();
    workbench.settle();
    (0..8).for_each(|_| workbench.advance(1.5));
    assert_eq!(workbench.state(), "not certified: averaging, iteration 12");
    let bytes = workbench
        .renderer
        .as_ref()
        .unwrap()
        .gpu()
        .read(&workbench.shown.as_ref().unwrap().gpu_scene.nodes, 16 * 30)
        .unwrap();
    let points: Vec<[f32; 4]> = bytemuck::pod_collect_to_vec(&bytes);
    assert!(
        start
            .graph()
            .vertices()
            .zip(points)
            .all(|(v, [x, y, ..])| is_near([x.into(), y.into()], v))
    );
    workbench.pause();
    workbench.settle();
    assert!(workbench.drawing().positions().iter().all(|(v, &own)| is_near(own, v)));
    assert_eq!(workbench.state(), "toroidal, certified free of crossings");
}

#[test]
fn graphs_embeddings_and_planes_are_stepped_through() {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    std::io::Write::write_all(&mut file, b"D~{\nF~~~w\n?\nD?\n").unwrap();
    let Some(mut workbench) = Workbench::on(file.path()) else { return };
    assert_eq!(workbench.document().source.count(), (4, true));
    workbench.choose_embedding(5);
    workbench.settle();
    assert_eq!(workbench.document().embedding.unwrap().count, (6, true));

    workbench.ask_to(Destination::Graph(1));
    workbench.settle();
    workbench.choose_planes(Some([0, 2]));
    workbench.settle();
    let (planes, pair) = workbench.document().planes.clone().unwrap();
    assert!(pair == [0, 2] && (planes.eigenvalue(2) - 7.0).abs() < 1e-9);
    assert_eq!(
        (
            workbench.document().history.present().base.method,
            workbench.document().history.present().base.verdict
        ),
        ("spectral", Verdict::Toroidal)
    );
    workbench.show(Showing::Spectral([0, 1, 5]));
    workbench.settle();
    assert!(workbench.state().ends_with("7.00000, 7.00000, 7.00000"), "{}", workbench.state());

    for index in [2, 3] {
        workbench.ask_to(Destination::Graph(index));
        workbench.settle();
    }
    assert!(workbench.document().index == 2 && workbench.error.unwrap().contains("line 4"));
}

#[test]
fn xyz_and_upward_drawings_are_shown_and_saved_or_refused_with_a_reason() {
    let (Some(mut workbench), folder) = (Workbench::on("cube"), tempfile::tempdir().unwrap())
    else {
        return;
    };
    for (showing, verdict) in
        [(Showing::Xyz, "xyz"), (Showing::Upward(toroidal::graphs::Pose::Vertical), "upward")]
    {
        let path = folder.path().join(format!("{verdict}.json"));
        workbench.show(showing);
        workbench.settle();
        workbench.ask_to_save(request(path.clone()), None);
        workbench.settle();
        assert!(
            workbench.state().starts_with(verdict)
                && workbench.style.torus.standing == (verdict == "upward")
        );
        assert!(
            std::fs::read_to_string(path).unwrap().contains(&format!("\"verdict\":\"{verdict}\""))
        );
    }
    let mut refused = Workbench::on("petersen").unwrap();
    refused.show(Showing::Xyz);
    refused.settle();
    assert!(
        refused.showing == Showing::Torus && refused.error.unwrap().contains("cycle of length 5")
    );
}

#[test]
fn an_upward_drawing_is_saved_as_one_for_as_long_as_it_rises() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("arc.json");
    let arc =
        r#"{"verdict": "upward", "positions": [[0.5, 0.05], [0.5, 0.2]], "edges": [[0, 1, 0, 0]]}"#;
    std::fs::write(&path, arc).unwrap();
    let Some(mut workbench) = Workbench::on(&path) else { return };
    for (lift, is_upward) in [(0.01, true), (0.17, false)] {
        assert!(workbench.grab(Vertex(0), [0.0; 2]));
        workbench.drag_along(&[[0.1, lift]]);
        workbench.release();
        workbench.save(request(path.clone()));
        workbench.settle();
        assert_eq!(toroidal::open(&path).unwrap().upward_on.is_some(), is_upward);
        assert_eq!(workbench.state().ends_with("; upward"), is_upward);
        assert_eq!(workbench.notice.as_ref().unwrap().contains("no longer"), !is_upward);
    }
}

#[test]
fn another_aim_is_watched_and_goes_into_the_history() {
    let Some(mut workbench) = Workbench::on("gp:17,4") else { return };
    let first = workbench.drawing();
    workbench.shared.options.prefer = toroidal::tasks::Prefer::Distances;
    workbench.redraw();
    workbench.settle();
    assert_eq!(
        workbench.document().history.present().base.prefer(),
        Some(toroidal::tasks::Prefer::Distances)
    );

    // Work that shows a drawing, and then goes on until it is cancelled.
    let (sketch, second) = (first.clone(), workbench.drawing());
    let work = move |request: Request| {
        let options = request.shared.options;
        options.control.show(|| sketch);
        while options.control.check().is_ok() {
            std::thread::sleep(Duration::from_millis(2));
        }
        Ok(())
    };
    workbench.start("drawing", work, |_, ()| {});
    workbench.is_redrawing = true;
    let shown =
        |own: &Workbench| own.shown.as_ref().unwrap().version.as_ref().unwrap().drawing().clone();
    while shown(&workbench) != first {
        workbench.poll();
    }
    assert!(workbench.state().contains("crossing") && workbench.drawing() == second);
    workbench.cancel();
    workbench.settle();
    assert!(shown(&workbench) == second);

    workbench.colour_by(Some("distance".into()));
    workbench.settle();
    let legend = &workbench.shown.as_ref().unwrap().gpu_scene.scene.as_ref().legend;
    assert!(legend[0].text.starts_with("distance from"));
}

#[test]
fn bands_open_into_edges_when_the_camera_comes_near() {
    let Some(mut workbench) = Workbench::on("K5") else { return };
    workbench.shared.annotation.cosets = Some("auto".into());
    workbench.go_to(Destination::Open("S6".into()));
    workbench.settle();
    let strokes =
        |own: &Workbench| own.shown.as_ref().unwrap().gpu_scene.scene.as_ref().strokes.len();
    assert!(strokes(&workbench) < 500);
    workbench.style.camera.insert(toroidal::io::Camera::new(0.0, 30.0)).zoom = 5.0;
    workbench.settle();
    assert_eq!(strokes(&workbench), 1080);
}

#[test]
fn one_travels_without_end_and_walks_words() {
    let Some(mut workbench) = Workbench::on("K5") else { return };
    workbench.surface.surface = SurfaceChoice::Auto;
    workbench.go_to(Destination::Open("S20".into()));
    workbench.settle();
    assert!(workbench.state().starts_with("a Cayley map on the surface of genus"));
    let mut walk = |word: &str| {
        workbench.walk(word);
        while workbench.surface_view.as_ref().unwrap().is_following {
            workbench.walk_on(1.0);
        }
        workbench.surface_view.as_ref().unwrap().nearest()
    };
    assert_eq!(walk("b^-1 a b"), "(2,3)");
    // A hundred edges out, a double would not tell the points of the disc apart.
    assert_eq!(walk("b^101 a b^-1 a b a b^-1"), "(2,3,20)");
    let view = workbench.surface_view.as_ref().unwrap();
    assert!(view.scene.tiling.vertices.iter().any(|own| (view.isometry * own.point).size() < 1e-6));

    workbench.choose_surface(SurfaceChoice::Torus);
    workbench.settle();
    assert!(workbench.cosets.is_some() && workbench.surface_view.is_none());
}

#[test]
fn one_zooms_into_the_cosets_of_a_vast_group_and_out_again() {
    let Some(mut workbench) = Workbench::on("pancake:30") else { return };
    workbench.show_word_for("(1,3)");
    workbench.settle();
    let (result, wanted) = workbench.cosets.clone().unwrap();
    assert_eq!((wanted.highlight.as_deref(), workbench.error), (Some("b"), None));

    let (cosets, middle) = (result.nested(), [400.0, 300.0]);
    let mut view = toroidal_figure::unstable::CosetView::whole([800.0, 600.0]);
    for _ in 0..200 {
        // Towards the nearest of the smallest discs in sight.
        let (picture, _) = toroidal_figure::unstable::Picture::cosets_in_view(
            cosets,
            &view,
            8.0,
            &workbench.style,
        );
        let discs = &picture.layers.iter().rfind(|layer| layer.class == "cosets").unwrap().shapes;
        let centres = discs.iter().filter_map(|shape| match shape {
            toroidal_figure::unstable::Shape::Disc(centre, _) => Some(centre.map(f64::from)),
            _ => None,
        });
        let nearest =
            centres.min_by_key(|[x, y]| (x - middle[0]).hypot(y - middle[1]).to_bits()).unwrap();
        view.zoom(cosets, 1.5, [nearest, middle]);
    }
    let element = view.address_at(cosets, middle, 6.0).unwrap();
    assert!(element.len() == 29 && view.address.len() > 20 && view.disc.radius < 1e5, "{view:?}");
    assert!(result.describe(&element).starts_with('('));
    (0..200).for_each(|_| view.zoom(cosets, 1.0 / 1.5, [middle; 2]));
    assert!(view.address.is_empty() && view.disc.radius < 300.0);

    // The middle of a ring is empty, and a coset lies at its top.
    (0..200).for_each(|_| view.zoom(cosets, 1.5, [middle; 2]));
    assert!(view.disc.radius < 1500.0, "{view:?}");
    let mut view = toroidal_figure::unstable::CosetView::whole(view.page);
    let whole = view.disc.radius;
    view.open(cosets, [middle[0], middle[1] - 0.88 * whole]);
    assert_eq!(view.address_at(cosets, middle, 0.99 * whole), Some(vec![0]));
}

#[test]
fn one_control_switches_between_the_torus_and_the_own_surface() {
    let Some(mut workbench) = Workbench::on("K8") else { return };
    let (before, folder) = (workbench.drawing(), tempfile::tempdir().unwrap());
    workbench.choose_surface(SurfaceChoice::Auto);
    workbench.settle();
    assert!(workbench.state().starts_with("the surface of genus 2, embedding checked exactly"));
    let point = |x| {
        toroidal_core::unstable::SurfacePoint::in_plane(
            [x, 0.1],
            toroidal::graphs::Curvature::Hyperbolic,
        )
    };
    (0..30).for_each(|_| workbench.carry(point(0.6), point(-0.6)));
    let view = workbench.surface_view.as_ref().unwrap();
    assert!(view.scene.tiling.vertices.iter().any(|own| (view.isometry * own.point).size() < 2.0));

    workbench.save(request(folder.path().join("k8.json")));
    workbench.settle();
    assert!(
        toroidal::open(folder.path().join("k8.json"))
            .unwrap()
            .surface_drawing
            .unwrap()
            .check()
            .passes()
    );
    workbench.choose_surface(SurfaceChoice::Torus);
    assert!(workbench.surface_view.is_none() && workbench.drawing() == before);
}

#[test]
fn a_surface_in_space_is_shown_picked_and_saved() {
    let Some(mut workbench) = Workbench::on("K8") else { return };
    let folder = tempfile::tempdir().unwrap();
    workbench.choose_surface(SurfaceChoice::Auto);
    workbench.settle();
    workbench.choose_space(true);
    workbench.settle();
    assert!(workbench.shows_mesh());
    let (scene, style) =
        (workbench.shown.as_ref().unwrap().gpu_scene.scene.clone(), workbench.style.clone());
    let scene_view =
        toroidal_figure::unstable::SceneView::new(scene.as_ref(), &style, [800.0, 600.0]);
    let seen = Vec::from_iter(scene_view.vertices_within(glam::DVec2::ZERO, scene_view.size));
    let picked =
        seen.iter().filter(|&&(v, at)| scene_view.vertex_at(at.truncate(), 0.0) == Some(v));
    assert!((4..8).contains(&picked.count()));

    workbench.save(request(folder.path().join("k8.json")));
    workbench.settle();
    assert!(toroidal::open(folder.path().join("k8.json")).unwrap().space_drawing.is_some());
    workbench.choose_surface(SurfaceChoice::Torus);
    workbench.settle();
    assert!(!workbench.shows_mesh() && workbench.is_current());
}

#[test]
fn unsaved_work_is_offered_only_after_its_window_has_gone() {
    let Some(mut first) = Workbench::on("heawood") else { return };
    let (folder, offer) = (tempfile::tempdir().unwrap(), |root: &Path| {
        Recovery::kept_in(root.join("unsaved")).offer().cloned()
    });
    first.keep_in(folder.path());
    first.drag(0.3);
    first.keep_unsaved_work_now();
    assert_eq!(offer(folder.path()), None);
    let edited = first.drawing();
    drop(first);

    let Some(mut second) = Workbench::on("K5") else { return };
    second.keep_in(folder.path());
    second.ask_to(Destination::Recover(second.recovery.offer().unwrap().clone()));
    second.settle();
    assert!(second.drawing() == edited && second.has_unsaved_changes());
    assert_eq!((second.document().title().as_str(), &second.document().home), ("heawood", &None));
    second.save(request(folder.path().join("kept.json")));
    second.settle();
    second.keep_unsaved_work_now();
    assert_eq!(std::fs::read_dir(folder.path().join("unsaved")).unwrap().count(), 0);
    assert_eq!(
        RecentFiles::kept_in(folder.path().join("recent.json")).files,
        [folder.path().join("kept.json")]
    );
}

#[test]
fn the_clipboard_may_hold_any_spelling_or_a_file() {
    let Some(mut workbench) = Workbench::on("K3") else { return };
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("two words.g6"), "D~{\n").unwrap();
    let url = format!("file://{}/two%20words.g6\n", folder.path().display());
    let texts =
        [" heawood\n", "F~~~w", "a b\nb c\n", "[(0, 1), (1, 2), (2, 3)]", "graph { x -- y }", &url];
    for (text, vertices) in texts.into_iter().zip([14, 7, 3, 4, 2, 5]) {
        workbench.ask_to(Destination::Paste(text.into()));
        workbench.settle();
        assert_eq!(
            (workbench.drawing().positions().len(), &workbench.error),
            (vertices, &None),
            "{text}"
        );
    }
    for text in ["-", "Dear reader, this is no graph.\nNor is this."] {
        workbench.ask_to(Destination::Paste(text.into()));
        workbench.settle();
        assert!(workbench.error.is_some() && workbench.drawing().positions().len() == 5, "{text}");
    }
}

#[test]
fn a_vertex_is_found_and_a_shortest_path_stands_out() {
    let Some(mut workbench) = Workbench::on("K3") else { return };
    workbench.ask_to(Destination::Paste(
        "Romeo Rome\nRome Bern\nBern Oslo\nOslo Riga\nRiga Romeo\nLima Quito\n".into(),
    ));
    workbench.settle();
    for (text, vertex) in [("Rome", 1), ("rome", 1), ("SL", 3)] {
        workbench.find(text);
        assert_eq!(workbench.found, Some(Vertex(vertex)));
    }
    workbench.show_path(Some(["rome", "Oslo"]));
    workbench.settle();
    assert_eq!(workbench.notice.as_deref(), Some("a shortest path from Rome to Oslo: 2 edges"));
    let path = workbench.document().subject.annotation.marks[0].clone();
    assert!(path.edges.iter().map(|edge| edge.0).eq([1, 2]));
    for (end, cause) in [("Lima", "no path joins"), ("Paris", "no vertex has")] {
        workbench.show_path(Some(["Rome", end]));
        workbench.settle();
        assert!(workbench.error.as_ref().unwrap().contains(cause));
    }
}

#[test]
fn a_large_map_plays_its_averaging_by_multigrid() {
    let Some(mut workbench) = Workbench::on("grid:50,45") else { return };
    workbench.drag(0.2);
    workbench.play();
    workbench.settle();
    workbench.advance(100.0);
    assert_eq!(workbench.state(), "not certified: averaging, multigrid cycle 1");
    (0..40).for_each(|_| workbench.advance(100.0));
    workbench.settle();
    assert_eq!(workbench.state(), "toroidal, certified free of crossings");
}

#[test]
fn a_destroyed_device_loses_no_edit_and_panics_nowhere() {
    let Some(mut workbench) = Workbench::on("K3") else { return };
    workbench.move_to(Renderer::new().unwrap());
    workbench.ask_to(Destination::Open("heawood".into()));
    workbench.settle();
    workbench.drag(0.3);
    let (edited, lost) = (workbench.drawing(), workbench.renderer.clone().unwrap());
    let scene = workbench.shown.as_ref().unwrap().gpu_scene.scene.clone();
    workbench.play();
    workbench.settle();
    lost.device().destroy();
    workbench.advance(3.0);
    workbench.settle();
    assert!(lost.write_png(&scene, &workbench.style, &Control::default(), Vec::new()).is_err());
    workbench.drop_device();
    workbench.step();
    workbench.settle();
    assert!(!lost.is_shared(), "DirectX 12 opens no new device while the lost one is held");
    workbench.move_to(Renderer::new().unwrap());
    workbench.settle();
    assert!(workbench.is_current() && workbench.drawing() == edited && workbench.error.is_none());
}

#[test]
fn the_girth_and_the_diameter_come_to_the_status_line() {
    let Some(mut workbench) = Workbench::on("heawood") else { return };
    workbench.show_info();
    workbench.settle();
    assert!(workbench.notice.unwrap().ends_with("bipartite; girth 6; diameter 3"));
}
