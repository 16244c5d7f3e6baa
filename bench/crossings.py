"""Graphs that do not embed.

crossings.py counts GRAPHS.s6 GRAPHS.tsv    crossings, against the table's column `baseline`
crossings.py stress                         stress and time, beside egraph's descent on the torus
crossings.py large                          time and memory
"""

import csv
import math
import statistics
import sys
import time
from pathlib import Path
from typing import Any

import egraph
import networkx as nx
import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import shortest_path
from scipy.spatial import cKDTree

from inputs import CACHE, Edges, Recipe, cached, saved
from measure import by_turns, duration, megabytes, run

Floats = NDArray[np.float64]
# As in egraph's own example for the torus.
EPOCHS, LAST_STEP, SIDE_IN_DIAMETERS = 100, 0.1, 1.5
# Zheng, Pawar and Goodman's shortest schedule.
FEW_EPOCHS = 15


def distances(positions: Floats, cell: Floats) -> Floats:
    """Between all pairs, on the torus."""
    gaps = positions[:, None] - positions
    gaps -= gaps.round()
    least = np.full(gaps.shape[:2], np.inf)
    for shift in np.ndindex(3, 3):
        least = np.minimum(least, np.linalg.norm((gaps + shift - 1) @ cell, axis=2))
    return least


def nearest(drawing: Any) -> float:
    """The least distance of two vertices on a torus of area 1, times the root of their number."""
    positions, cell = np.array(drawing["positions"]), np.array(drawing["cell"])
    apart = distances(positions, cell)[np.triu_indices(len(positions), 1)]
    return float(apart.min() * math.sqrt(len(positions) / abs(np.linalg.det(cell))))


def counts(graphs: Path, table: Path) -> None:
    print("| graph | baseline | default | aim | time | `crossings`, 10 s | lower bound |")
    print("|---|---:|---:|---|---:|---:|---:|")
    ratios, gaps = [], []
    rows = csv.DictReader(table.read_text().splitlines(), delimiter="\t")
    for row, line in zip(rows, graphs.read_bytes().splitlines(), strict=True):
        CACHE.mkdir(parents=True, exist_ok=True)
        (path := CACHE / "one.s6").write_bytes(line + b"\n")
        default = run("draw", path, "--json")
        few = run("draw", path, "--json", "--prefer", "crossings", "--time-limit", "10", repeats=1)
        both = [default.json(), few.json()]
        ratios.append([drawing["crossings"] / int(row["baseline"]) for drawing in both])
        gaps.append([nearest(drawing) for drawing in both])
        first = f"{both[0]['crossings']} | {both[0]['prefer']} | {duration(default.seconds)}"
        second = f"{both[1]['crossings']} | {both[1]['lower_bound']}"
        print(f"| {row['name']} | {row['baseline']} | {first} | {second} |", flush=True)
    means = [statistics.geometric_mean(column) for column in zip(*ratios, strict=True)]
    print(f"| Geometric mean, against the baseline | | {means[0]:.3f} | | | {means[1]:.3f} | |")
    least = np.min(gaps, axis=0)
    print(f"| Nearest two vertices, times √n | | {least[0]:.2f} | | | {least[1]:.2f} | |")


def stress(positions: Floats, cell: Floats, wanted: Floats) -> float:
    """The mean of (length / distance - 1)² over all pairs, at the scale that makes it least."""
    pairs = np.triu_indices(len(positions), 1)
    ratios = distances(positions, cell)[pairs] / wanted[pairs]
    return float(1 - ratios.mean() ** 2 / (ratios**2).mean())


def by_egraph(graph: Any, wanted: Floats, epochs: int) -> tuple[float, float]:
    """Its stress, and its time from the finished graph on."""
    own = egraph.Graph()
    nodes = [own.add_node(v) for v in graph]
    for u, v in graph.edges:
        own.add_edge(nodes[u], nodes[v], None)
    length, start = 1 / (SIDE_IN_DIAMETERS * wanted.max()), time.perf_counter()
    drawing, rng = egraph.DrawingTorus2d.initial_placement(own), egraph.Rng.seed_from(0)
    descent = egraph.FullSgd().build(own, lambda _: length)

    def step(size: float) -> None:
        descent.shuffle(rng)
        descent.apply(drawing, size)

    descent.scheduler(epochs, LAST_STEP).run(step)
    seconds = time.perf_counter() - start
    positions = np.array([[drawing.x(v), drawing.y(v)] for v in nodes])
    return stress(positions, np.eye(2), wanted), seconds


def geometric(count: int) -> Edges:
    """Random points on the torus, each joined to about ten near ones."""
    points = np.random.default_rng(1).random((count, 2))
    reach = math.sqrt(10 / math.pi / count)
    return np.asarray(cKDTree(points, boxsize=1).query_pairs(reach, output_type="ndarray"))


def beside_egraph() -> None:
    graphs = {
        "karate club": nx.karate_club_graph(),
        "Les Misérables": nx.les_miserables_graph(),
        "C6×C6×C6": nx.grid_graph([6, 6, 6], periodic=True),
        "communities": nx.planted_partition_graph(8, 25, 0.4, 0.02, seed=1),
        "geometric, in the plane": nx.random_geometric_graph(2000, 0.04, seed=1),
        "geometric, on the torus": nx.Graph(geometric(2000).tolist()),
        "small world": nx.connected_watts_strogatz_graph(2000, 4, 0.05, seed=1),
        "preferential attachment": nx.barabasi_albert_graph(2000, 2, seed=1),
    }
    print(f"| graph | vertices | stress | time | egraph's, {EPOCHS} epochs | its time | ", end="")
    print(f"{FEW_EPOCHS} epochs | its time |\n|---|---:|---:|---:|---:|---:|---:|---:|")
    for name, whole in graphs.items():
        part = whole.subgraph(max(nx.connected_components(whole), key=len))
        graph = nx.convert_node_labels_to_integers(part)
        wanted = shortest_path(nx.to_scipy_sparse_array(graph, weight=None).toarray())
        ours = run("draw", saved(name, np.array(graph.edges)), "--prefer", "distances", "--json")
        drawing = ours.json()
        positions = np.array(drawing["positions"])[np.argsort(list(map(int, drawing["labels"])))]
        results = [(stress(positions, np.array(drawing["cell"]), wanted), ours.seconds)]
        results += [by_egraph(graph, wanted, epochs) for epochs in (EPOCHS, FEW_EPOCHS)]
        cells = " | ".join(f"{value:.4f} | {duration(seconds)}" for value, seconds in results)
        print(f"| {name} | {len(graph):,} | {cells} |", flush=True)


def large() -> None:
    mesh = Recipe(100_000)
    chords = np.random.default_rng(2).integers(mesh.vertices, size=(20, 2))
    chorded = cached("chorded", lambda: np.concatenate([mesh.edges(), chords]))
    without, with_them = by_turns([("draw", mesh.path()), ("draw", chorded)], 3)
    print("| work | time | memory |\n|---|---:|---:|")
    ratio = with_them.seconds / without.seconds
    work = "A triangulation of 100,000 vertices with 20 chords"
    print(f"| {work} | {ratio:.1f} times that without them | |")
    million = cached("geometric-million", lambda: geometric(1_000_000))
    pairs = cached(
        "random-million", lambda: np.random.default_rng(1).integers(10**6, size=(3 * 10**6, 2))
    )
    rows: dict[str, list[str | Path]] = {
        "`--prefer distances`, a million vertices, geometric": [million, "--prefer", "distances"],
        "The same, with three million random edges": [pairs, "--prefer", "distances"],
        "`draw S8`": ["S8"],
        "`draw S10`": ["S10"],
        "`draw S8 --cosets auto`": ["S8", "--cosets", "auto"],
    }
    for work, words in rows.items():
        seconds = run("draw", *words, repeats=1).seconds
        print(f"| {work} | {duration(seconds)} | {megabytes('draw', *words):.0f} MB |", flush=True)


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["counts", graphs, table]:
            counts(Path(graphs), Path(table))
        case ["stress"]:
            beside_egraph()
        case ["large"]:
            large()
        case _:
            raise SystemExit(__doc__)
