"""The window. It needs a main thread and opens only once there, so it is a process of its own."""

from __future__ import annotations

import subprocess
import sys
import tempfile
from typing import TYPE_CHECKING, Any

from . import _inputs, _native, _options
from ._answers import Drawing, Spectrum, Upward, Xyz
from ._messages import tell
from ._options import ReadOptions, SharedOptions, ViewOptions

if TYPE_CHECKING:
    from typing_extensions import Unpack

BAD_USAGE = 2


def view(graph: object = None, **options: Unpack[ViewOptions]) -> None:
    """Opens the window on a graph or a result, or on the gallery, and returns when it is closed.

    It raises RuntimeError where there is no display or no adapter.
    """
    wanted = first_shown(graph) | _options.checked(options, _options.KEYWORDS["view"])
    request = _options.request("draw", wanted | {"show": None})
    argument, text = [], b""
    if graph is not None:
        # This raises for bad input, which the window would only show.
        graphs = _native.Reader(_inputs.given(graph, wanted).source, request).take(1)[:1]
        named = _inputs.name_of(graph)
        if named and named[0] != "-":
            argument = [named[0]]
        else:
            argument, text = ["-"], b"".join(own.to_json() for own in graphs)
            tell(note for own in graphs for note in own.notes)
            for name in ReadOptions.__optional_keys__ - SharedOptions.__optional_keys__:
                wanted.pop(name, None)
    settings = _options.settings(wanted)
    flags = [f"--{name}" if value is None else f"--{name}={value}" for name, value in settings]
    run(["view", *flags, "--", *argument], text)


def first_shown(graph: object) -> dict[str, Any]:
    if isinstance(graph, Upward):
        return {"show": "upward-vertical" if graph.torus == "vertical" else "upward"}
    if isinstance(graph, Xyz | Spectrum):
        return {"show": "xyz" if isinstance(graph, Xyz) else "spectral"}
    return {"surface": "auto"} if isinstance(graph, Drawing) and graph.verdict is None else {}


def run(words: list[str], text: bytes) -> None:
    # The package is found where this process found it, and not in the current folder.
    start = f"import sys; sys.path[:] = {list(map(str, sys.path))!r}\n"
    start += "from toroidal.__main__ import main; sys.exit(main())"
    with tempfile.TemporaryFile() as given:
        given.write(text)
        given.seek(0)
        with subprocess.Popen(
            [sys.executable, "-c", start, *words], stdin=given, stderr=subprocess.PIPE
        ) as window:
            try:
                messages = window.communicate()[1].decode(errors="replace")
            finally:
                window.terminate()
    if window.returncode == BAD_USAGE:
        raise ValueError(" ".join(messages.rpartition("error: ")[2].split("\n\n")[0].split()))
    if window.returncode != 0:
        cause = messages.rpartition("toroidal: error: ")[2].strip()
        raise RuntimeError(cause or f"the window ended with the status {window.returncode}")
