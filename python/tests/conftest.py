"""What the tests share: the command, and the independent checkers."""

import importlib.util
import os
import subprocess
import sys
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[3] / "shared"


def skip(lack):
    assert "CI" not in os.environ, f"CI must have {lack}"
    pytest.skip(f"{lack} is absent")


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command():
    def run(*words):
        words = [sys.executable, "-m", "toroidal", *map(str, words)]
        return subprocess.run(words, capture_output=True, text=True, check=False)

    return run


@pytest.fixture(scope="session")
def faults():
    """The independent checker's function, from a drawing as a dict to its faults."""
    if not SHARED.exists():
        pytest.skip("../shared is absent")
    spec = importlib.util.spec_from_file_location("checker", SHARED / "tools" / "check_drawing.py")
    checker = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(checker)
    return checker.faults
