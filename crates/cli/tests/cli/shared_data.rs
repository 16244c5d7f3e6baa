//! The public data beside the project, with its known answers.

use crate::running::{checked_drawings, column, has_gpu, run, shared};

#[test]
fn the_120_tori_are_drawn_on_both_backends() {
    let Some(tori) = shared("data/triangulations/lutz-torus-n7-9.txt") else { return };
    for backend in ["cpu"].into_iter().chain(has_gpu().then_some("gpu")) {
        let drawings = checked_drawings(&run(&["draw", &tori, "--json", "--backend", backend], ""));
        assert_eq!(drawings.len(), 120);
        assert!(drawings.iter().all(|d| d["crossing_free"] == true && d["backend"] == backend));
    }
}

#[test]
fn other_surfaces_are_named() {
    let files = [
        ("triangulations/lutz-klein-n8-9.txt", 193, "Klein bottle"),
        ("meshes/eight.off", 1, "genus 2"),
    ];
    for (file, count, surface) in files {
        let Some(path) = shared(&format!("data/{file}")) else { return };
        let drawn = run(&["draw", &path, "--json"], "");
        assert_eq!(drawn.err.matches(surface).count(), count);
        let drawings = checked_drawings(&drawn);
        assert!(
            drawings.iter().all(|d| d["verdict"] == "not-toroidal" && d["crossing_free"] == false)
        );
    }
}

pub(crate) const MESHES: [&str; 6] =
    ["bob.obj", "kitten.obj", "knot.off", "mpi.off", "rotor.off", "torus_quad.off"];

#[test]
fn the_meshes_are_drawn() {
    for mesh in MESHES {
        let Some(path) = shared(&format!("data/meshes/{mesh}")) else { return };
        let drawing = &checked_drawings(&run(&["draw", &path, "--json"], ""))[0];
        assert!(drawing["verdict"] == "toroidal" && drawing["crossing_free"] == true, "{mesh}");
    }
}

pub(crate) fn foster_verdicts() -> Option<Vec<String>> {
    column("data/cubic/foster.tsv", 2)
}

#[test]
fn the_spectral_method_draws_every_toroidal_foster_graph_and_claims_nothing_wrong() {
    let (Some(graphs), Some(verdicts)) = (shared("data/cubic/foster.s6"), foster_verdicts()) else {
        return;
    };
    let drawings = checked_drawings(&run(&["draw", &graphs, "--json", "--method", "spectral"], ""));
    assert_eq!(drawings.len(), 207);
    for (drawing, known) in drawings.iter().zip(verdicts) {
        assert!(
            known == "?"
                || drawing["verdict"] == known
                || (drawing["verdict"] == "unknown" && known != "toroidal")
        );
    }
}
