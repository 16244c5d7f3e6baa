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
        self.lines()
    }

    /// The same, whatever the exit status.
    pub(crate) fn lines(&self) -> Vec<Value> {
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
    say_skipped(lack);
}

fn say_skipped(lack: &str) {
    // Written past the test harness, which would hide it.
    let test = std::thread::current();
    let _ = writeln!(
        std::io::stderr(),
        "skipped in {}: {lack} is absent",
        test.name().unwrap_or("a test")
    );
}

/// The path of a file of the shared material, if that is there. Not everyone has the folder, but
/// where it exists, CI demands each file in it.
pub(crate) fn shared(name: &str) -> Option<String> {
    let folder: PathBuf = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared");
    let path = folder.join(name);
    if !folder.exists() {
        say_skipped("../shared");
    } else if !path.exists() {
        skip(&format!("../shared/{name}"));
    }
    path.exists().then(|| path.to_str().unwrap().into())
}

/// Another program is asked, or a fault of ours would switch its own tests off. macOS and Windows always
/// have an adapter.
pub(crate) fn has_gpu() -> bool {
    let is_there = !cfg!(target_os = "linux") || works("vulkaninfo", &["--summary"]);
    if !is_there {
        skip("a GPU adapter that vulkaninfo lists");
    }
    is_there
}

/// Whether `program` starts and succeeds with these arguments.
fn works(program: &str, arguments: &[&str]) -> bool {
    Command::new(program)
        .args(arguments)
        .stdin(Stdio::null())
        .output()
        .is_ok_and(|output| output.status.success())
}

/// Another program, if it is installed.
pub(crate) fn tool(program: &str) -> Option<Command> {
    let is_there = works("sh", &["-c", "command -v \"$0\"", program]);
    if !is_there {
        skip(program);
    }
    is_there.then(|| Command::new(program))
}

/// Runs a function of `tests/outside.py`, if there is a Python with the `module` that it needs.
pub(crate) fn outside(module: &str) -> Option<Command> {
    let has_module = |python: &&str| works(python, &["-c", &format!("import {module}")]);
    let Some(python) = ["python3", "/usr/bin/python3"].into_iter().find(has_module) else {
        skip(&format!("Python with {module}"));
        return None;
    };
    let mut command = Command::new(python);
    command.args(["-B", concat!(env!("CARGO_MANIFEST_DIR"), "/tests/outside.py")]);
    Some(command)
}

/// The faults that the independent checker finds in each drawing, one drawing a line. One that
/// names its `torus` must also rise on it.
pub(crate) fn independent_faults(drawings: &str) -> Option<Vec<Vec<String>>> {
    let run = feed(outside("numpy")?.arg("faults").env("PYTHONPATH", shared("tools")?), drawings);
    Some(run.objects().into_iter().map(|faults| serde_json::from_value(faults).unwrap()).collect())
}

/// A temporary folder to run in.
pub(crate) struct Folder(tempfile::TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self) -> &Path {
        self.0.path()
    }

    /// `line` is split at its spaces.
    pub(crate) fn run(&self, line: &str, input: &str) -> Run {
        feed(command().args(line.split(' ')).current_dir(self.path()), input)
    }

    /// The standard output of a run that must succeed.
    pub(crate) fn ok(&self, line: &str, input: &str) -> String {
        let run = self.run(line, input);
        assert_eq!(run.status, 0, "{line}: {}", run.err);
        run.out
    }

    /// Runs a line of shell, in which `toroidal` is the command under test.
    pub(crate) fn shell(&self, line: &str) -> Run {
        let own = Path::new(env!("CARGO_BIN_EXE_toroidal")).parent().unwrap().display();
        let path = format!("{own}:{}", std::env::var("PATH").unwrap());
        feed(Command::new("bash").args(["-c", line]).env("PATH", path).current_dir(self.path()), "")
    }

    pub(crate) fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path().join(name)).unwrap()
    }

    pub(crate) fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&self.bytes(name)).into()
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.path().join(name), bytes).unwrap();
    }
}

/// The file of this `name` that `line` writes.
pub(crate) fn written(line: &str, input: &str, name: &str) -> String {
    let folder = Folder::new();
    folder.ok(&format!("{line} -o {name}"), input);
    folder.read(name)
}

/// A column of a table in the shared material.
pub(crate) fn column(table: &str, index: usize) -> Option<Vec<String>> {
    let table = std::fs::read_to_string(shared(table)?).unwrap();
    Some(table.lines().skip(1).map(|row| row.split('\t').nth(index).unwrap().into()).collect())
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
