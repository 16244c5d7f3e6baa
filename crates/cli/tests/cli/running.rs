//! Runs the command, and the independent checker that lies beside the project.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub(crate) struct Run {
    pub(crate) status: i32,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Run {
    pub(crate) fn objects(&self) -> Vec<Value> {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    pub(crate) fn assert_fails(&self, status: i32, cause: &str) {
        assert!(self.err.contains(cause), "{:?} lacks {cause:?}", self.err);
        assert_eq!((self.status, self.err.lines().count()), (status, 1), "{}", self.err);
    }
}

pub(crate) fn command() -> Command {
    Command::new(env!("CARGO_BIN_EXE_toroidal"))
}

pub(crate) fn feed(command: &mut Command, input: &str) -> Run {
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // A command that fails early closes its input unread.
        scope.spawn(move || stdin.write_all(input.as_bytes()).ok());
        child.wait_with_output().unwrap()
    });
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().unwrap(), out, err }
}

pub(crate) fn run(arguments: &[&str], input: &str) -> Run {
    feed(command().args(arguments), input)
}

/// Outside CI, says that a test is skipped.
pub(crate) fn skip(lack: &str) {
    assert!(std::env::var_os("CI").is_none(), "CI must have {lack}");
    // Written past the test harness, which would hide it.
    let _ = writeln!(std::io::stderr(), "skipped: {lack} is absent");
}

/// The path of a file of the shared material, if that is there.
pub(crate) fn shared(name: &str) -> Option<String> {
    let path: PathBuf = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared").join(name);
    if !path.exists() {
        skip(&format!("../shared/{name}"));
    }
    path.exists().then(|| path.to_str().unwrap().into())
}

pub(crate) fn has_gpu() -> bool {
    let works = run(&["draw", "K5", "--backend", "gpu"], "").status == 0;
    if !works {
        skip("a GPU adapter");
    }
    works
}

/// The faults that the independent checker finds in each drawing, one drawing a line.
pub(crate) fn independent_faults(drawings: &str) -> Option<Vec<Vec<String>>> {
    let has_numpy = |python: &&str| {
        Command::new(python).args(["-c", "import numpy"]).output().is_ok_and(|o| o.status.success())
    };
    let Some(python) = ["python3", "/usr/bin/python3"].into_iter().find(has_numpy) else {
        skip("Python with numpy");
        return None;
    };
    let script = "import sys, json, check_drawing\n\
        for line in sys.stdin: print(json.dumps(check_drawing.faults(json.loads(line))))";
    let run = feed(
        Command::new(python).args(["-B", "-c", script]).current_dir(shared("tools")?),
        drawings,
    );
    Some(run.objects().into_iter().map(|faults| serde_json::from_value(faults).unwrap()).collect())
}

/// Holds the claims of each drawing that `run` printed against the independent checker.
pub(crate) fn checked_drawings(run: &Run) -> Vec<Value> {
    let drawings = run.objects();
    for (drawing, faults) in drawings.iter().zip(independent_faults(&run.out).into_iter().flatten())
    {
        assert_eq!(drawing["crossing_free"], faults.is_empty(), "{faults:?}");
        let count = format!("{} pairs of segments cross or touch", drawing["crossings"]);
        assert!(
            faults.is_empty() || drawing["crossings"].is_null() || faults == [count],
            "{faults:?}"
        );
    }
    drawings
}
