"""What the user is told besides an answer: notes, progress and refusals."""

from __future__ import annotations

import sys
import time
import warnings
from collections.abc import Callable, Iterable
from types import FrameType
from typing import NamedTuple

# A call that is shorter than so many seconds shows no line of progress.
QUIET = 0.5


class Note(UserWarning):
    """Something was guessed in reading a graph, or left out of an answer or a file."""


class WrongKind(TypeError, ValueError):
    """Python has a TypeError for this, and all bad input is promised to raise a ValueError."""


class Progress(NamedTuple):
    """How far a call has come."""

    stage: str
    fraction: float | None
    """The share of the stage that is done, where that can be told."""
    bounds: tuple[int, int] | None
    """What is proved so far, where a least number is sought."""
    graphs: int
    """How many graphs of a census are answered."""
    seconds: float


def tell(notes: Iterable[str]) -> None:
    """Warns at the user's own line."""
    for note in notes:
        frame: FrameType | None = sys._getframe()
        level = 1
        while frame and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        warnings.warn(note, Note, stacklevel=level)


class Meter:
    """Passes progress to the user's function, or shows it in one line on standard error."""

    def __init__(self, listener: bool | Callable[[Progress], object]) -> None:
        self.listener = listener if callable(listener) else self.show
        self.start = self.shown_at = time.monotonic()
        self.graphs = self.width = 0

    def __call__(self, stage: str, fraction: float | None, bounds: list[int] | None) -> None:
        pair = (bounds[0], bounds[1]) if bounds else None
        self.listener(Progress(stage, fraction, pair, self.graphs, time.monotonic() - self.start))

    def show(self, now: Progress) -> None:
        if time.monotonic() - self.shown_at < QUIET:
            return
        if now.graphs:
            words = f"{now.graphs} graphs"
        elif now.bounds:
            words = f"{now.stage} from {now.bounds[0]} to {now.bounds[1]}"
        else:
            words = now.stage if now.fraction is None else f"{now.stage} {now.fraction:.0%}"
        line = f"toroidal: {now.seconds:.0f} s, {words}".ljust(self.width)
        self.shown_at, self.width = time.monotonic(), len(line)
        print(f"\r{line}", end="", file=sys.stderr, flush=True)

    def close(self) -> None:
        if self.width:
            print("\r" + " " * self.width, end="\r", file=sys.stderr, flush=True)
