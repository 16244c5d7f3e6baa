"""Draws graphs on the torus, certified free of crossings.

    >>> import toroidal
    >>> toroidal.draw("heawood")
    <Drawing: toroidal, crossing-free; 14 vertices, 21 edges>

A graph may come from networkx, igraph, rustworkx or Sage. It may be a group of Sage, SymPy or
CayleyPy, a matrix of numpy or scipy, a list of pairs, a name or a path. Options are keywords with
the names of the command's flags, which `toroidal draw --help` lists.
"""

import os

from ._answers import Check, Drawing, Embedding, Genus, Spectrum, Upward, Xyz
from ._files import read, write
from ._graph import Graph
from ._growth import Growth, Word, growth, word
from ._info import Info, info
from ._messages import Note, Progress
from ._native import VERSION
from ._questions import census, check, draw, embed, genus, spectrum, upward, xyz
from ._result import Result
from ._window import view

# Outside a desktop session, a layer of Mesa prints false errors while it looks for a display.
if not os.environ.keys() & {"XDG_RUNTIME_DIR", "MESA_VK_DEVICE_SELECT"}:
    os.environ.setdefault("NODEVICE_SELECT", "1")

__version__ = VERSION
__all__ = [
    "Check",
    "Drawing",
    "Embedding",
    "Genus",
    "Graph",
    "Growth",
    "Info",
    "Note",
    "Progress",
    "Result",
    "Spectrum",
    "Upward",
    "Word",
    "Xyz",
    "census",
    "check",
    "draw",
    "embed",
    "genus",
    "growth",
    "info",
    "read",
    "spectrum",
    "upward",
    "view",
    "word",
    "write",
    "xyz",
]

# Pickles then name the public place of a class, which stays when a private module is renamed.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
