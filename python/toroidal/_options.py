"""The keywords of each call. They become the settings of a request, which the library checks."""

from __future__ import annotations

import difflib
import functools
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypedDict

from . import _native
from ._messages import Progress, WrongKind

Path: TypeAlias = str | os.PathLike[str]


class SharedOptions(TypedDict, total=False):
    backend: Literal["auto", "cpu", "gpu"]
    threads: int | None
    seed: int
    time_limit: float | None
    max_size: int
    max_depth: int
    max_ratio: int


class ReadOptions(SharedOptions, total=False):
    format: str | None
    ignore_embedding: bool
    simplify: bool
    largest_component: bool
    operation: str | Sequence[str] | None
    cells: str | tuple[int, int] | None
    directed: bool
    shard: str | tuple[int, int]
    words: bool
    subgroup: str | Sequence[str] | None
    keep_seams: bool


class StyleOptions(TypedDict, total=False):
    size: int | str | tuple[int, int] | None
    theme: Literal["light", "dark"]
    labels: Literal["auto", "always", "never"]
    colours: str | Sequence[str]
    colors: str | Sequence[str]
    dual: bool
    no_tints: bool
    copies: float | None
    roll: float
    radii: str | tuple[float, float]
    swap: bool
    opacity: float | None
    camera: str | Sequence[float] | None
    colour_by: str | None
    color_by: str | None
    highlight: str | Sequence[object] | Mapping[str, object] | None
    name: str | Sequence[str] | Mapping[Any, object] | None
    no_styles: bool
    math: bool
    type_size: float | str | None
    line_width: float | str | None
    legend: Literal["below", "right", "none"]
    cell: Literal["auto", "rectangle", "hexagon", "none"]
    shift: str | tuple[float, float] | None
    sheet: int | str | tuple[int, int] | None
    wire_frame: bool
    generators: str | Sequence[str] | None
    no_bands: bool
    model: Literal["poincare", "klein"]


class PictureOptions(StyleOptions, total=False):
    three_d: bool


class CallOptions(SharedOptions, total=False):
    progress: bool | Callable[[Progress], object] | None


class OutputOptions(CallOptions, total=False):
    output: Path | Sequence[Path] | None


class LaplacianOptions(TypedDict, total=False):
    weights: bool | str
    normalised: bool
    normalized: bool


class MethodOptions(LaplacianOptions, total=False):
    method: Literal["auto", "spectral", "search", "reduction"]
    surface: Literal["torus", "auto", "non-orientable", "plane"]
    layout_by: str | Sequence[str] | None
    radius: int | None
    rotation: str | Sequence[str] | None
    prefer: Literal["auto", "crossings", "distances", "symmetry"]
    cosets: str | Sequence[str] | None
    obstruction: bool
    averaging: Literal["auto", "neighbours", "dual"]
    iterations: int | None
    automorphism: str | None
    planes: str | tuple[int, int] | None


class DrawOptions(OutputOptions, ReadOptions, MethodOptions, PictureOptions, total=False):
    genus: int | None


class EmbedOptions(OutputOptions, ReadOptions, StyleOptions, total=False):
    all: bool
    obstruction: bool
    obstruction_only: bool


class GenusOptions(CallOptions, ReadOptions, total=False):
    non_orientable: bool
    all: bool
    genus: int | None
    distribution: bool


class InfoOptions(CallOptions, ReadOptions, total=False):
    pass


class GrowthOptions(OutputOptions, ReadOptions, total=False):
    radius: int | None
    orbit: str | Sequence[object] | None
    folder: Path | None
    memory: int | str | None
    size: int | str | tuple[int, int] | None
    type_size: float | str | None
    theme: Literal["light", "dark"]
    colours: str | Sequence[str]
    colors: str | Sequence[str]


class WordOptions(CallOptions, ReadOptions, total=False):
    memory: int | str | None


class SpectrumOptions(OutputOptions, ReadOptions, LaplacianOptions, StyleOptions, total=False):
    count: int | None
    highest: bool
    all: bool
    adjacency: bool
    orbit: str | Sequence[object] | None
    dimensions: int | None


class XyzOptions(OutputOptions, ReadOptions, StyleOptions, total=False):
    all: bool
    method: str
    optimize: Literal["crossings", "volume"] | None
    optimise: Literal["crossings", "volume"] | None
    construct: str | Sequence[str]
    sum: Path | Sequence[Path]
    flat: bool


class UpwardOptions(OutputOptions, ReadOptions, PictureOptions, total=False):
    torus: Literal["horizontal", "vertical"] | None
    method: Literal["auto", "search"]


class CheckOptions(CallOptions, total=False):
    upward: bool | Literal["horizontal", "vertical"] | None


class WriteOptions(ReadOptions, PictureOptions, total=False):
    pass


class ViewOptions(ReadOptions, MethodOptions, StyleOptions, total=False):
    show: Literal["torus", "spectral", "xyz", "upward", "upward-vertical"]
    three_d: bool


KEYWORDS = {
    "draw": DrawOptions.__optional_keys__ | {"all"},
    "embed": EmbedOptions.__optional_keys__,
    "genus": GenusOptions.__optional_keys__,
    "info": InfoOptions.__optional_keys__,
    "growth": GrowthOptions.__optional_keys__,
    "word": WordOptions.__optional_keys__ | {"element"},
    "spectrum": SpectrumOptions.__optional_keys__,
    "xyz": XyzOptions.__optional_keys__,
    "upward": UpwardOptions.__optional_keys__,
    "check": CheckOptions.__optional_keys__,
    "convert": WriteOptions.__optional_keys__,
    "view": ViewOptions.__optional_keys__,
}
PICTURE = PictureOptions.__optional_keys__
# Flags that are no Python names, and other spellings.
SYNONYMS = {
    "3d": "three_d",
    "k": "count",
    "colors": "colours",
    "color_by": "colour_by",
    "normalized": "normalised",
    "optimise": "optimize",
}
# Python does these itself.
NO_FLAGS = {"progress", "output"}
# With these, the answer is about other vertices than those that went in.
NEW_VERTICES = ("construct", "sum", "subgroup", "orbit", "radius", "words", "operation", "cells")


def checked(options: Mapping[str, Any], known: frozenset[str]) -> dict[str, Any]:
    """The options under their first names."""
    named = {SYNONYMS.get(name, name): value for name, value in options.items()}
    for name in named.keys() - known:
        nearest = difflib.get_close_matches(name, known, n=1)
        advice = (
            f"did you mean {nearest[0]}?" if nearest else f"there are {', '.join(sorted(known))}"
        )
        raise WrongKind(f"there is no option {name!r} here; {advice}")
    return named


def one_or_many(value: Any) -> list[Any]:
    is_one = isinstance(value, str | bytes) or not isinstance(value, Iterable)
    return [value] if is_one else list(value)


def settings(options: Mapping[str, Any]) -> tuple[tuple[str, str | None], ...]:
    """The name and the text of each. One that is only switched on has no text."""
    pairs: list[tuple[str, str | None]] = []
    for keyword, value in options.items():
        name = "3d" if keyword == "three_d" else keyword.replace("_", "-")
        if keyword == "weights" and isinstance(value, str):
            value = True
        elif getattr(value, "shape", None) == ():
            value = value.item()
        if keyword in NO_FLAGS or value is None or value is False:
            continue
        if value is True:
            pairs.append((name, None))
        elif keyword == "sum":
            pairs += [(name, summand(graph)) for graph in one_or_many(value)]
        elif keyword in ("highlight", "name"):
            pairs += [(name, text) for text in repeated(keyword, value)]
        elif parts := one_or_many(value):
            pairs.append((name, ("/" if keyword == "shard" else ",").join(map(str, parts))))
    return tuple(pairs)


def repeated(keyword: str, value: Any) -> list[str]:
    """The texts of several marks or names. A plain list of nodes is one path."""
    if isinstance(value, Mapping):
        text = str if keyword == "name" else listed
        return [f"{key}={text(own)}" for key, own in value.items()]
    parts = one_or_many(value)
    if keyword == "name" or all(isinstance(own, list) for own in parts):
        return [listed(own) for own in parts]
    return [listed(parts)]


def listed(value: Any) -> str:
    return ",".join(map(str, one_or_many(value)))


def summand(graph: object) -> str:
    if not isinstance(graph, str | os.PathLike):
        raise WrongKind("sum takes names or paths")
    return os.fsdecode(graph)


parsed = functools.lru_cache(maxsize=64)(_native.Request)


def request(command: str, options: Mapping[str, Any]) -> _native.Request:
    # The file of a summand may have changed since the last call.
    parse = _native.Request if "sum" in options else parsed
    return parse(command, settings(options))
