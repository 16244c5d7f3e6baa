//! A virtual display, and the real window on it, worked with xdotool.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::running::{command, has_gpu, skip};

/// Only a window that hangs takes this long.
const PATIENCE: Duration = Duration::from_secs(90);
const SCREEN: [usize; 2] = [1280, 800];
/// The middle of the picture: right of the controls, and above the status line.
pub(crate) const MIDDLE: [i32; 2] = [780, 386];

pub(crate) struct Ended(pub(crate) Child);

impl Drop for Ended {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

pub(crate) struct Desktop {
    _server: Ended,
    pub(crate) display: String,
    pub(crate) folder: tempfile::TempDir,
}

pub(crate) struct Window<'a> {
    desktop: &'a Desktop,
    pub(crate) process: Ended,
    pub(crate) id: String,
}

pub(crate) fn until<T>(what: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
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
    pub(crate) fn new() -> Option<Self> {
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

    pub(crate) fn xdotool(&self, words: &str) -> String {
        let output = Command::new("xdotool")
            .env("DISPLAY", &self.display)
            .args(words.split(' '))
            .output()
            .unwrap();
        String::from_utf8_lossy(&output.stdout).trim().into()
    }

    pub(crate) fn view(&self, arguments: &[&str], scale: &str) -> Command {
        let mut view = command();
        view.arg("view")
            .args(arguments)
            .current_dir(self.folder.path())
            .env_remove("WAYLAND_DISPLAY");
        // No file dialog is found but one that a test puts there, and nothing of the user's is touched.
        for name in ["PATH", "XDG_DATA_HOME", "XDG_RUNTIME_DIR"] {
            view.env(name, self.folder.path());
        }
        view.env(
            "DBUS_SESSION_BUS_ADDRESS",
            format!("unix:path={}/none", self.folder.path().display()),
        );
        view.env("DISPLAY", &self.display).env("WINIT_X11_SCALE_FACTOR", scale);
        view
    }

    pub(crate) fn open(&self, arguments: &[&str], scale: &str) -> Window<'_> {
        self.start(&mut self.view(arguments, scale))
    }

    pub(crate) fn start(&self, view: &mut Command) -> Window<'_> {
        self.xdotool("mousemove 1270 790");
        let process = Ended(view.spawn().unwrap());
        let id = until("the window", || {
            Some(self.xdotool(&format!(
                "search --all --onlyvisible --pid {} --name toroidal",
                process.0.id()
            )))
            .filter(|id| !id.is_empty())
        });
        self.xdotool(&format!("windowfocus {id}"));
        Window { desktop: self, process, id }
    }

    pub(crate) fn expect_picture(&self, expected: &[u8], tolerance: usize) {
        let start = Instant::now();
        until("the picture", || {
            let pixels = difference(expected, &self.picture());
            assert!(pixels <= tolerance || start.elapsed() < PATIENCE, "{pixels} pixels differ");
            (pixels <= tolerance).then_some(())
        });
    }

    /// The green of the picture, row by row. Xvfb keeps its screen at the end of a file.
    pub(crate) fn picture(&self) -> Vec<u8> {
        let dump = std::fs::read(self.folder.path().join("Xvfb_screen0")).unwrap();
        let rows = dump[dump.len() - 4 * SCREEN[0] * SCREEN[1]..].chunks(4 * SCREEN[0]).take(770);
        rows.flat_map(|row| row[4 * 290 + 1..].iter().step_by(4).copied()).collect()
    }
}

pub(crate) fn difference(a: &[u8], b: &[u8]) -> usize {
    a.iter().zip(b).filter(|(a, b)| a.abs_diff(**b) > 24).count()
}

impl Window<'_> {
    pub(crate) fn title(&self) -> String {
        self.desktop.xdotool(&format!("getwindowname {}", self.id))
    }

    pub(crate) fn expect_title(&self, start: &str) {
        until(start, || self.title().starts_with(start).then_some(()));
    }

    /// Waits for a second in which the program does not run at all. A frame would take many ticks.
    pub(crate) fn expect_rest(&self) {
        let ticks = || {
            let facts =
                std::fs::read_to_string(format!("/proc/{}/stat", self.process.0.id())).unwrap();
            Vec::from_iter(facts.split(' ').skip(13).take(2).map(String::from))
        };
        until("a second with no frame", || {
            let before = ticks();
            std::thread::sleep(Duration::from_secs(1));
            (ticks() == before).then_some(())
        });
    }

    /// The picture, once a torus fills much of it and it no longer changes. The screen is read while the
    /// server may write it, so only a window at rest gives a picture to compare with.
    pub(crate) fn torus(&self) -> Vec<u8> {
        let is_shaded = |green: &&u8| (100..240).contains(*green);
        let shaded = || self.desktop.picture().iter().filter(is_shaded).count();
        until("the torus", || (shaded() > 100_000).then_some(()));
        self.expect_rest();
        self.desktop.picture()
    }

    pub(crate) fn drag(&self, [x, y]: [i32; 2], [dx, dy]: [i32; 2]) {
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
    pub(crate) fn in_one_frame(&self, act: impl FnOnce()) {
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

    pub(crate) fn key(&self, key: &str) {
        self.desktop.xdotool(&format!("key {key}"));
    }

    pub(crate) fn expect_exit(mut self) {
        assert!(until("the window to close", || self.process.0.try_wait().unwrap()).success());
    }
}

/// Vertex 0 is in the middle. Dragged to the right, its edge crosses the other.
pub(crate) const TWO_EDGES: &str = r#"{"positions": [[0.5, 0.5], [0.5, 0.8], [0.8, 0.1], [0.8, 0.9]], "edges": [[0, 1, 0, 0], [2, 3, 0, 0]]}"#;

pub(crate) fn first_position(path: &Path) -> [f64; 2] {
    let drawing: serde_json::Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    [0, 1].map(|axis| drawing["positions"][0][axis].as_f64().unwrap())
}
