"""Runs toroidal, or a peer, as a whole process, and times it."""

import json
import os
import resource
import signal
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

TOROIDAL = Path(__file__).resolve().parent.parent / "target" / "release" / "toroidal"
PATIENCE = 300.0
# 3 is toroidal's status for a verdict that is unknown.
ANSWERED = (0, 3)

Words = Sequence[str | Path]


@dataclass(frozen=True)
class Run:
    seconds: float
    output: bytes
    messages: bytes
    cpu_seconds: float

    def json(self) -> Any:
        return json.loads(self.output)


def cpu_seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def once(
    command: Words,
    source: Path = Path(os.devnull),
    settings: Mapping[str, str] | None = None,
    patience: float = PATIENCE,
    statuses: Sequence[int] = ANSWERED,
) -> Run | None:
    """None if the time runs out. The command then ends, with all that it started."""
    environment = {**os.environ, **(settings or {})}
    with source.open("rb") as given, tempfile.TemporaryFile() as output:
        start, spent = time.perf_counter(), cpu_seconds_of_children()
        process = subprocess.Popen(
            command,
            stdin=given,
            stdout=output,
            stderr=subprocess.PIPE,
            env=environment,
            process_group=0,
        )
        # A timer, since waiting with a timeout polls, which adds a millisecond.
        timer = threading.Timer(patience, os.killpg, [process.pid, signal.SIGKILL])
        timer.start()
        try:
            _, messages = process.communicate()
            seconds = time.perf_counter() - start
        finally:
            timer.cancel()
            if process.returncode is None:
                os.killpg(process.pid, signal.SIGKILL)
        if seconds >= patience:
            return None
        if process.returncode not in statuses:
            raise SystemExit(f"{command} failed: {messages.decode(errors='replace')}")
        output.seek(0)
        return Run(seconds, output.read(), messages, cpu_seconds_of_children() - spent)


def median(runs: Sequence[Run | None]) -> Run | None:
    """The run with the median time; None if any ran out of time."""
    finished = [each for each in runs if each]
    if len(finished) < len(runs):
        return None
    middle = statistics.median_low(each.seconds for each in finished)
    return next(each for each in finished if each.seconds == middle)


def by_turns(commands: Sequence[Words], repeats: int) -> list[Run]:
    """The median run of each of our commands. They take turns, so a slow spell falls on all."""
    rounds = [[once([TOROIDAL, *words]) for words in commands] for _ in range(repeats)]
    medians = [result for runs in zip(*rounds, strict=True) if (result := median(runs))]
    if len(medians) < len(commands):
        raise SystemExit(f"{commands} ran out of time")
    return medians


def run(*arguments: str | Path, repeats: int = 3) -> Run:
    return by_turns([arguments], repeats)[0]


def megabytes(*arguments: str | Path, statuses: Sequence[int] = ANSWERED) -> float:
    """The peak resident memory, by GNU time: a child of this process would inherit its peak."""
    result = once(["/usr/bin/time", "-q", "-f", "%M", TOROIDAL, *arguments], statuses=statuses)
    if result is None:
        raise SystemExit(f"{arguments} ran out of time")
    return int(result.messages.split()[-1]) / 1024


def duration(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 0.1 else f"{1000 * seconds:.1f} ms"
