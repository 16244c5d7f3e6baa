//! What a desktop does to a window: resizes, a lost device, a kill, a cover, Wayland and OpenGL.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::desktop::{Desktop, Ended, MIDDLE, TWO_EDGES, difference, first_position, until};
use crate::running::{command, has_gpu, tool};

#[test]
fn a_storm_of_resizes_while_the_gallery_loads_leaves_it_whole() {
    let Some(desktop) = Desktop::new() else { return };
    let calm = {
        let window = desktop.open(&[], "1");
        until("the gallery", || desktop.picture().iter().any(|&green| green > 200).then_some(()));
        window.expect_rest();
        desktop.picture()
    };
    let window = desktop.open(&[], "1");
    for step in 0..150 {
        let [width, height] = [400 + step * 37 % 800, 300 + step * 53 % 450];
        desktop.xdotool(&format!("windowsize {} {width} {height} sleep 0.02", window.id));
    }
    desktop.xdotool(&format!("windowsize {} 1280 800", window.id));
    window.expect_rest();
    desktop.expect_picture(&calm, 100);
}

#[test]
fn after_a_destroyed_device_the_same_frame_comes_back() {
    let Some(desktop) = Desktop::new() else { return };
    let window = desktop.open(&["heawood"], "1");
    window.expect_title("heawood (toroidal, certified");
    let first = window.torus();
    for _ in 0..2 {
        window.drag([330, 60], [150, -50]);
        until("a turn", || (difference(&first, &desktop.picture()) > 20_000).then_some(()));
        window.expect_rest();
        // Only a frame from the new device can show the first view again.
        window
            .in_one_frame(|| ["ctrl+shift+g", "Home"].into_iter().for_each(|key| window.key(key)));
        desktop.expect_picture(&first, 100);
    }
    window.key("ctrl+q");
    window.expect_exit();
}

#[test]
fn edits_are_offered_again_after_a_kill() {
    let Some(desktop) = Desktop::new() else { return };
    let (path, unsaved) =
        ["own.json", "toroidal/unsaved"].map(|name| desktop.folder.path().join(name)).into();
    std::fs::write(&path, TWO_EDGES).unwrap();
    let crossed = "own.json (planar, not certified: 1 crossing)";
    let window = desktop.open(&["own.json", "--roll", "0"], "1");
    window.expect_title("own.json (planar, certified free");
    window.drag(MIDDLE, [400, 0]);
    window.expect_title(&format!("*{crossed}"));
    window.expect_rest();
    drop(window);
    assert_eq!(first_position(&path), [0.5; 2]);

    let window = desktop.open(&["K5"], "1");
    window.expect_title("K5 (toroidal");
    window.key("ctrl+r");
    window.expect_title(&format!("*{crossed}"));
    window.key("ctrl+s");
    window.expect_title(crossed);
    window.key("ctrl+q");
    window.expect_exit();
    assert!((0.1..0.3).contains(&first_position(&path)[0]));
    assert_eq!(std::fs::read_dir(unsaved).unwrap().count(), 0);
}

#[test]
fn an_idle_or_covered_window_draws_no_frame() {
    let Some(desktop) = Desktop::new() else { return };
    let window = desktop.open(&["grid:30,30"], "1");
    window.expect_title("grid:30,30 (toroidal, certified");
    window.expect_rest();
    window.key("space");
    window.expect_title("*grid:30,30 (not certified: averaging");
    let cover = desktop.open(&["K3"], "1");
    window.expect_rest();
    let title = window.title();
    assert!(title.contains("averaging"), "{title}");
    drop(cover);
    until("the averaging to go on", || (window.title() != title).then_some(()));
}

#[test]
fn opengl_draws_the_picture_that_vulkan_does() {
    let Some(desktop) = Desktop::new() else { return };
    let expected = {
        let window = desktop.open(&["heawood"], "1");
        window.expect_title("heawood (toroidal, certified");
        window.torus()
    };
    // With no Vulkan driver, as on an old or a virtual machine.
    let mut view = desktop.view(&["heawood"], "1");
    let window = desktop.start(view.env("VK_ICD_FILENAMES", "none").env("VK_DRIVER_FILES", "none"));
    window.expect_title("heawood (toroidal, certified");
    desktop.expect_picture(&expected, 5000);
    let libraries =
        std::fs::read_to_string(format!("/proc/{}/maps", window.process.0.id())).unwrap();
    assert!(libraries.contains("libEGL") && !libraries.contains("libvulkan_lvp"));
    window.key("ctrl+q");
    window.expect_exit();
}

#[test]
fn a_wayland_compositor_gets_the_drawing() {
    let Some(mut weston) = tool("weston").filter(|_| has_gpu()) else { return };
    let folder = tempfile::tempdir().unwrap();
    weston.args([
        "--backend=headless-backend.so",
        "--use-pixman",
        "--socket=display",
        "--no-config",
    ]);
    weston.env("XDG_RUNTIME_DIR", folder.path()).stderr(Stdio::null());
    let _compositor = Ended(weston.spawn().unwrap());
    until("the compositor", || folder.path().join("display").exists().then_some(()));

    let mut view = command();
    view.args(["view", "heawood"]).env_remove("DISPLAY").env("WAYLAND_DISPLAY", "display");
    view.env("XDG_RUNTIME_DIR", folder.path()).env("XDG_DATA_HOME", folder.path());
    // libwayland then lists each request.
    let mut window =
        Ended(view.env("WAYLAND_DEBUG", "client").stderr(Stdio::piped()).spawn().unwrap());
    let (sender, requests) = std::sync::mpsc::channel();
    let mut lines = BufReader::new(window.0.stderr.take().unwrap()).lines().map_while(Result::ok);
    std::thread::spawn(move || lines.try_for_each(|line| sender.send(line)));
    let mut seen = Vec::new();
    for parts in
        [["create_buffer", "1280"], [".attach(", "wl_buffer"], ["set_title", "certified free"]]
    {
        until(parts[0], || {
            seen.extend(requests.try_iter());
            seen.iter().any(|line| parts.iter().all(|part| line.contains(part))).then_some(())
        });
    }
    assert!(window.0.try_wait().unwrap().is_none());
}
