"""Runs the release build of toroidal as a whole process, and times it."""

import json
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

TOROIDAL = Path(__file__).resolve().parent.parent / "target" / "release" / "toroidal"


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: bytes

    def json(self) -> Any:
        return json.loads(self.output)


def run_once(arguments: tuple[str | Path, ...]) -> Run:
    # GNU time, because a child of this process would inherit its peak memory.
    with tempfile.NamedTemporaryFile("r") as memory, tempfile.TemporaryFile() as output:
        command = ["/usr/bin/time", "-f", "%M", "-o", memory.name, TOROIDAL, *arguments]
        start = time.perf_counter()
        subprocess.run([str(word) for word in command], stdout=output, check=True)
        seconds = time.perf_counter() - start
        output.seek(0)
        return Run(seconds, int(memory.read()) / 1024, output.read())


def run(*arguments: str | Path, repeats: int = 3) -> Run:
    """The run with the median time."""
    runs = [run_once(arguments) for _ in range(repeats)]
    median = statistics.median_low(each.seconds for each in runs)
    return next(each for each in runs if each.seconds == median)
