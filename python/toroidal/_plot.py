"""Paints the shapes of a picture on matplotlib's axes. The library has laid them out."""

from __future__ import annotations

from typing import Any

from matplotlib import patheffects
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PatchCollection, PolyCollection
from matplotlib.patches import Circle, Polygon, Rectangle


def paint(picture: dict[str, Any], ax: Axes | None) -> Axes:
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.gca()
    (left, bottom), (right, top) = picture["low"], picture["high"]
    ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
    ax.set_axis_off()
    page = Rectangle(
        (left, bottom),
        right - left,
        top - bottom,
        color=picture["background"],
        linewidth=0,
        zorder=0,
    )
    ax.add_patch(page)
    # Widths and letters are in points, so they are fitted to the size that the axes have now.
    ax.apply_aspect()
    points = ax.bbox.width * 72 / ax.figure.dpi / (right - left)
    layers = picture["layers"]
    for index, layer in enumerate(layers):
        clip = Polygon(layer["clip"], transform=ax.transData) if layer["clip"] else None
        for artist in [*shapes(layer, points, ax), *texts(layer, points, ax)]:
            # All lie below what the user adds later.
            artist.set(
                zorder=(index + 1) / (len(layers) + 1),
                alpha=layer["opacity"],
                gid=layer["class"],
                clip_on=True,
            )
            if clip:
                artist.set_clip_path(clip)
    return ax


def shapes(layer: dict[str, Any], points: float, ax: Axes) -> list[Artist]:
    outline: dict[str, Any] = {
        "edgecolors": layer["stroke"] or "none",
        "linewidths": layer["width"] * points,
        "linestyles": [(0, layer["dashes"])] if layer["dashes"] else "solid",
        "capstyle": "butt" if layer["blunt"] else "round",
        "joinstyle": "round",
    }
    filled: dict[str, Any] = outline | {"facecolors": layer["fill"] or "none"}
    collections = [
        LineCollection(layer["lines"], **outline),
        PolyCollection(layer["polygons"], **filled),
        PatchCollection([Circle(centre, radius) for centre, radius in layer["discs"]], **filled),
    ]
    return [ax.add_collection(own, autolim=False) for own in collections if own.get_paths()]


def texts(layer: dict[str, Any], points: float, ax: Axes) -> list[Artist]:
    halo = patheffects.withStroke(linewidth=layer["width"] * points, foreground=layer["stroke"])
    style = {
        "color": layer["fill"],
        "path_effects": [halo] if layer["stroke"] else [],
        "usetex": False,
    }
    return [
        ax.text(x, y, words, size=size * points, ha=anchor, va="baseline", parse_math=math, **style)
        for words, (x, y), size, anchor, math in layer["texts"]
    ]
