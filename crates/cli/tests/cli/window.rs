//! Opens the real window under Xvfb, and works it with xdotool.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::running::{command, feed, has_gpu, run, skip};

/// Only a window that hangs takes this long.
const PATIENCE: Duration = Duration::from_secs(90);
const SCREEN: [usize; 2] = [1280, 800];
/// The middle of the picture: right of the controls, and above the status line.
const MIDDLE: [i32; 2] = [780, 386];

struct Ended(Child);

impl Drop for Ended {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

struct Desktop {
    _server: Ended,
    display: String,
    folder: tempfile::TempDir,
}

struct Window<'a> {
    desktop: &'a Desktop,
    process: Ended,
    id: String,
}

fn until<T>(what: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = attempt() {
            return found;
        }
        assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(50));
    }
}

impl Desktop {
    fn new() -> Option<Self> {
        let folder = tempfile::tempdir().unwrap();
        let mut server = Command::new("Xvfb");
        server
            .args([
                "-displayfd",
                "1",
                "-nolisten",
                "tcp",
                "-noreset",
                "-screen",
                "0",
                "1280x800x24",
                "-fbdir",
            ])
            .arg(folder.path());
        let has_xdotool = Command::new("xdotool").arg("version").output().is_ok();
        let Some(mut server) = has_xdotool
            .then(|| server.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().ok().map(Ended))
            .flatten()
        else {
            skip("Xvfb with xdotool");
            return None;
        };
        let number =
            BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        has_gpu().then(|| Self { _server: server, display: format!(":{number}"), folder })
    }

    fn xdotool(&self, words: &str) -> String {
        let output = Command::new("xdotool")
            .env("DISPLAY", &self.display)
            .args(words.split(' '))
            .output()
            .unwrap();
        String::from_utf8_lossy(&output.stdout).trim().into()
    }

    fn view(&self, arguments: &[&str], scale: &str) -> Command {
        let mut view = command();
        view.arg("view")
            .args(arguments)
            .current_dir(self.folder.path())
            .env_remove("WAYLAND_DISPLAY");
        view.env("DISPLAY", &self.display).env("WINIT_X11_SCALE_FACTOR", scale);
        view
    }

    fn open(&self, arguments: &[&str], scale: &str) -> Window<'_> {
        self.xdotool("mousemove 1270 790");
        let process = Ended(self.view(arguments, scale).spawn().unwrap());
        let id = until("the window", || {
            Some(self.xdotool("search --onlyvisible --name toroidal")).filter(|id| !id.is_empty())
        });
        self.xdotool(&format!("windowfocus {id}"));
        Window { desktop: self, process, id }
    }

    /// The green of the picture, row by row. Xvfb keeps its screen at the end of a file.
    fn picture(&self) -> Vec<u8> {
        let dump = std::fs::read(self.folder.path().join("Xvfb_screen0")).unwrap();
        let rows = dump[dump.len() - 4 * SCREEN[0] * SCREEN[1]..].chunks(4 * SCREEN[0]).take(770);
        rows.flat_map(|row| row[4 * 290 + 1..].iter().step_by(4).copied()).collect()
    }
}

fn difference(a: &[u8], b: &[u8]) -> usize {
    a.iter().zip(b).filter(|(a, b)| a.abs_diff(**b) > 24).count()
}

impl Window<'_> {
    fn expect_title(&self, start: &str) {
        until(start, || {
            self.desktop
                .xdotool(&format!("getwindowname {}", self.id))
                .starts_with(start)
                .then_some(())
        });
    }

    fn drag(&self, [x, y]: [i32; 2], [dx, dy]: [i32; 2]) {
        self.desktop.xdotool(&format!("mousemove {x} {y} sleep 0.3 mousedown 1 sleep 0.3"));
        for step in 1..=8 {
            self.desktop.xdotool(&format!(
                "mousemove {} {} sleep 0.05",
                x + dx * step / 8,
                y + dy * step / 8
            ));
        }
        self.desktop.xdotool("sleep 0.3 mouseup 1");
    }

    /// Gives the window all the input of `act` in one frame, as if the last frame had been slow.
    fn in_one_frame(&self, act: impl FnOnce()) {
        let signal = |name: &str| {
            let id = self.process.0.id().to_string();
            assert!(
                Command::new("sh")
                    .args(["-c", "kill -s $0 $1", name, &id])
                    .status()
                    .unwrap()
                    .success()
            );
        };
        signal("STOP");
        act();
        signal("CONT");
    }

    fn key(&self, key: &str) {
        self.desktop.xdotool(&format!("key {key}"));
    }

    fn expect_exit(mut self) {
        assert!(until("the window to close", || self.process.0.try_wait().unwrap()).success());
    }
}

#[test]
fn a_drag_turns_the_torus_and_the_window_survives_any_size() {
    let Some(desktop) = Desktop::new() else { return };
    let window = desktop.open(&["heawood"], "1");
    window.expect_title("heawood (toroidal, certified free of crossings)");
    let before = until("the torus", || {
        Some(desktop.picture()).filter(|picture| {
            picture.iter().filter(|green| (100..240).contains(*green)).count() > 100_000
        })
    });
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
    until("the first picture again", || {
        (difference(&before, &desktop.picture()) < 100).then_some(())
    });
    window.key("ctrl+q");
    window.expect_exit();
}

#[test]
fn a_name_is_typed_at_a_scale_factor_of_two() {
    let Some(desktop) = Desktop::new() else { return };
    let window = desktop.open(&[], "2");
    assert!(desktop.xdotool(&format!("getwindowgeometry {}", window.id)).contains("2560x1600"));
    until("the gallery", || desktop.picture().iter().any(|&green| green > 200).then_some(()));
    desktop.xdotool("key ctrl+o sleep 2 type k8");
    window.key("Return");
    window.expect_title("k8 (not-toroidal, not certified: 4 crossings)");
    window.key("ctrl+q");
    window.expect_exit();
}

/// Vertex 0 is in the middle. Dragged to the right, its edge crosses the other.
const TWO_EDGES: &str = r#"{"positions": [[0.5, 0.5], [0.5, 0.8], [0.8, 0.1], [0.8, 0.9]], "edges": [[0, 1, 0, 0], [2, 3, 0, 0]]}"#;

fn first_position(path: &Path) -> [f64; 2] {
    let drawing: serde_json::Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    [0, 1].map(|axis| drawing["positions"][0][axis].as_f64().unwrap())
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
