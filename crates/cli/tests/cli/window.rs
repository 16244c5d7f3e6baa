//! Looking at a drawing in the real window, and working on it.

use std::os::unix::fs::PermissionsExt;

use crate::desktop::{Desktop, Ended, MIDDLE, TWO_EDGES, difference, first_position, until};
use crate::running::{command, feed, run, tool};

#[test]
fn a_drag_turns_the_torus_and_the_window_survives_any_size() {
    let Some(desktop) = Desktop::new() else { return };
    let window = desktop.open(&["heawood"], "1");
    window.expect_title("heawood (toroidal, certified free of crossings)");
    let before = window.torus();
    window.drag([330, 60], [150, -50]);
    until("the picture to change", || {
        (difference(&before, &desktop.picture()) > 20_000).then_some(())
    });

    for size in ["1 1", "200 20", "1280 800"] {
        desktop.xdotool(&format!("windowsize {} {size} sleep 0.5", window.id));
    }
    desktop.xdotool(&format!(
        "windowunmap {0} sleep 0.3 windowmap {0} sleep 0.5 windowfocus {0}",
        window.id
    ));
    window.key("Home");
    desktop.expect_picture(&before, 100);
    window.key("ctrl+q");
    window.expect_exit();
}

#[test]
fn a_name_is_typed_at_a_scale_factor_of_two() {
    let Some(desktop) = Desktop::new() else { return };
    let window = desktop.open(&[], "2");
    assert!(desktop.xdotool(&format!("getwindowgeometry {}", window.id)).contains("2560x1600"));
    until("the gallery", || desktop.picture().iter().any(|&green| green > 200).then_some(()));
    desktop.xdotool("key ctrl+l sleep 2 type k8");
    window.key("Return");
    window.expect_title("k8 (not-toroidal, not certified: 4 crossings)");
    window.key("ctrl+q");
    window.expect_exit();
}

#[test]
fn a_vertex_is_dragged_across_the_seam_undone_saved_and_found_again() {
    let Some(desktop) = Desktop::new() else { return };
    let path = desktop.folder.path().join("own.json");
    std::fs::write(&path, TWO_EDGES).unwrap();
    let (clean, crossed) =
        ("own.json (planar, certified free", "own.json (planar, not certified: 1 crossing)");
    let window = desktop.open(&["own.json", "--roll", "0"], "1");
    window.expect_title(clean);
    window.drag(MIDDLE, [400, 0]);
    window.expect_title(&format!("*{crossed}"));
    window.key("ctrl+z");
    window.expect_title(clean);
    window.key("ctrl+shift+z");
    window.expect_title(&format!("*{crossed}"));
    window.key("ctrl+q");
    window.expect_title("*own.json (waiting for an answer)");
    assert_eq!(first_position(&path), [0.5; 2]);
    window.key("Return");
    window.expect_exit();

    let [x, y] = first_position(&path);
    assert!((0.1..0.3).contains(&x) && (y - 0.5).abs() < 0.01, "{x}, {y}");
    assert!(run(&["check", path.to_str().unwrap()], "").out.starts_with("1 crossing"));
    let window = desktop.open(&["own.json"], "1");
    window.expect_title(crossed);
}

#[test]
fn drags_that_queue_up_behind_a_slow_frame_are_all_kept() {
    let Some(desktop) = Desktop::new() else { return };
    let path = desktop.folder.path().join("own.json");
    std::fs::write(&path, TWO_EDGES).unwrap();
    let window = desktop.open(&["own.json", "--roll", "0"], "1");
    window.expect_title("own.json (planar, certified free");
    // The second drag takes the vertex where the first left it, before any scene shows it there.
    window.in_one_frame(|| {
        window.drag(MIDDLE, [60, 0]);
        window.drag([MIDDLE[0] + 60, MIDDLE[1]], [340, 0]);
    });
    window.expect_title("*own.json (planar, not certified: 1 crossing)");
    window.key("ctrl+s");
    window.expect_title("own.json (planar, not certified: 1 crossing)");
    let [x, y] = first_position(&path);
    assert!((0.1..0.3).contains(&x) && (y - 0.5).abs() < 0.01, "{x}, {y}");
    window.key("ctrl+z");
    window.expect_title("*own.json (planar, certified free");
}

#[test]
fn with_no_display_or_no_adapter_view_says_what_to_do() {
    let mut view = command();
    view.args(["view", "K7"])
        .env_remove("DISPLAY")
        .env_remove("WAYLAND_DISPLAY")
        .env_remove("WAYLAND_SOCKET");
    if cfg!(target_os = "linux") {
        feed(&mut view, "").assert_fails(1, "toroidal draw GRAPH --3d");
    }
    let Some(desktop) = Desktop::new() else { return };
    feed(desktop.view(&["K7"], "1").env("WGPU_BACKEND", "noop"), "")
        .assert_fails(1, "mesa-vulkan-drivers");
    let picture = desktop.folder.path().join("k7.png");
    let drawn = feed(
        command().args(["draw", "K7", "--3d", "-o"]).arg(&picture).env("WGPU_BACKEND", "noop"),
        "",
    );
    assert!(
        drawn.status == 0 && drawn.err.contains("line art") && picture.exists(),
        "{}",
        drawn.err
    );
}

#[test]
fn the_systems_dialogs_open_and_save_and_the_files_are_remembered() {
    let Some(desktop) = Desktop::new() else { return };
    let path = |name: &str| desktop.folder.path().join(name);
    std::fs::write(path("k5.g6"), "D~{\n").unwrap();
    // With no portal, the dialogs are zenity's. This one chooses at once.
    let script = "#!/bin/sh\ncase \"$*\" in *--save*) echo \"$PATH/chosen\";; *) echo \"$PATH/k5.g6\";; esac\n";
    std::fs::write(path("zenity"), script).unwrap();
    std::fs::set_permissions(path("zenity"), std::fs::Permissions::from_mode(0o755)).unwrap();
    let window = desktop.open(&["K3"], "1");
    window.expect_title("K3 (planar");
    window.key("ctrl+o");
    window.expect_title("k5.g6 (toroidal");
    window.key("ctrl+s");
    let expected = serde_json::json!([path("chosen.json"), path("k5.g6")]).to_string();
    until("the list", || {
        std::fs::read_to_string(path("toroidal/recent.json")).ok().filter(|own| *own == expected)
    });
    assert_eq!(run(&["check", path("chosen.json").to_str().unwrap()], "").status, 0);
}

#[test]
fn a_graph_is_pasted_a_vertex_flown_to_and_a_path_typed_where_there_is_no_dialog() {
    let (Some(desktop), Some(mut xclip)) = (Desktop::new(), tool("xclip")) else { return };
    let path = |name: &str| desktop.folder.path().join(name);
    let pairs = (0..6).flat_map(|v| (0..v).map(move |u| format!("v{u} -- v{v};\n")));
    std::fs::write(path("copied"), format!("graph {{\n{}}}\n", String::from_iter(pairs))).unwrap();
    xclip
        .args(["-quiet", "-selection", "clipboard"])
        .arg(path("copied"))
        .env("DISPLAY", &desktop.display);
    let _owner = Ended(xclip.stderr(std::process::Stdio::null()).spawn().unwrap());
    let window = desktop.open(&["K3"], "1");
    window.expect_title("K3 (planar");
    window.key("ctrl+v");
    window.expect_title("pasted graph (toroidal, certified");
    let before = window.torus();
    window.key("ctrl+f");
    desktop.xdotool("sleep 2 type v4");
    window.key("Return");
    until("the flight", || (difference(&before, &desktop.picture()) > 20_000).then_some(()));
    window.key("ctrl+s");
    window.expect_title("pasted graph (waiting for an answer)");
    window.key("Return");
    until("the file", || path("pasted-graph.json").exists().then_some(()));
}
