"""Fails if a program written against a released commit would no longer compile.

rustdoc describes the release's documented API. From that, one Rust file is written that uses every
path, signature, field and trait, and that holds every documented example. It is then compiled
against the working tree. The compiler sees through re-exports and aliases, as a user's would.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

from rustdoc import Api
from uses import examples, uses

RELEASES = [
    "70571c4447b5dd6ec1e65ac8d86cc79d3ca3a846",
    "f8d62bb6220d3c37c15ebee0c49dd1dab17ab782",
]
ROOT = Path(__file__).resolve().parents[2]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
# Besides our own crates, the examples use these.
OTHER_CRATES = {"petgraph", "tempfile"}


def run(command: list[str], folder: Path = ROOT, **environment: str) -> bytes:
    variables = os.environ | environment | {"CARGO_TARGET_DIR": str(TARGET)}
    return subprocess.check_output(command, cwd=folder, env=variables)


def describe(commit: str, folder: Path) -> None:
    """Unpacks the commit into `folder`, with rustdoc's JSON for each crate in `api`."""
    folder.mkdir(parents=True, exist_ok=True)
    subprocess.run(["tar", "-x"], input=run(["git", "archive", commit]), cwd=folder, check=True)
    # Under a version of its own, its crates are taken for no others in the shared target folder.
    manifest, version = folder / "Cargo.toml", f'version = "0.0.{RELEASES.index(commit)}"'
    own = manifest.read_text().replace('version = "0.1.0"', version)
    # With today's profiles and versions, the crates that it depends on are built already.
    profiles = "".join((ROOT / "Cargo.toml").read_text().partition("[profile.")[1:])
    manifest.write_text(own.partition("[profile.")[0] + profiles)
    (folder / "Cargo.lock").write_bytes((ROOT / "Cargo.lock").read_bytes())
    # JSON is an unstable output. Only rustdoc is let off, or cargo would build everything anew.
    rustdoc = folder / "rustdoc"
    flags = '-Z unstable-options --output-format json --cap-lints allow "$@"'
    rustdoc.write_text(f"#!/bin/sh\nRUSTC_BOOTSTRAP=1 exec rustdoc {flags}\n")
    rustdoc.chmod(0o755)
    run(["cargo", "doc", "--quiet", "--workspace", "--no-deps"], folder, RUSTDOC=str(rustdoc))
    (folder / "api").mkdir(exist_ok=True)
    for description in (TARGET / "doc").glob("toroidal*.json"):
        description.rename(folder / "api" / description.name)


def todays_crates() -> list[str]:
    """The flags that give rustc the crates of the working tree."""
    output = run(["cargo", "check", "--quiet", "--workspace", "--message-format", "json"])
    flags = ["-L", str(TARGET / "debug" / "deps")]
    for message in map(json.loads, output.splitlines()):
        if message["reason"] == "compiler-artifact" and message["target"]["kind"] == ["lib"]:
            name = message["target"]["name"]
            if name.startswith("toroidal") or name in OTHER_CRATES:
                flags += ["--extern", f"{name}={message['filenames'][0]}"]
    return flags


def check(commit: str) -> bool:
    if subprocess.run(["git", "cat-file", "-e", commit], cwd=ROOT, check=False).returncode != 0:
        print(f"skipped: the history lacks the release {commit[:7]}")
        return True
    folder = TARGET / "released" / commit
    if not (folder / "api" / "toroidal.json").exists():
        describe(commit, folder)
    api = Api(sorted((folder / "api").glob("*.json")))
    pages = [page.read_text() for page in [folder / "README.md", *folder.glob("docs/*.md")]]
    statements, unnamed = uses(api)
    programs = list(examples(pages + api.docs()))
    source = folder / "user.rs"
    source.write_text("\n".join(statements + programs) + "\n")
    command = ["rustc", "--edition", "2024", "--crate-type", "lib", "--emit", "metadata"]
    command += ["--cap-lints", "allow", "--out-dir", str(folder), str(source), *todays_crates()]
    compiles = subprocess.run(command, cwd=ROOT, check=False).returncode == 0
    print(
        f"release {commit[:7]}: {len(statements)} uses and {len(programs)} examples",
        "compile;" if compiles else "DO NOT ALL COMPILE;",
        f"{unnamed} uses are left out, as they name a hidden or a foreign type",
    )
    return compiles


if __name__ == "__main__":
    sys.exit(0 if all([check(commit) for commit in RELEASES]) else 1)
