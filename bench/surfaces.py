"""The genus, and drawings on other surfaces.

surfaces.py random                       `genus` beside multi_genus, on one thread
surfaces.py table TABLE.s6 TABLE.tsv     bounds after 20 s, beside those that PAGE has published
surfaces.py maps REGULAR_MAPS.txt        which maps are found again from their bare graphs
surfaces.py large                        the time to draw meshes, and S20
surfaces.py space CHECKER.py MAP ...     maps in space, with the measures that a checker prints
"""

import csv
import re
import statistics
import sys
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np

from inputs import CACHE
from measure import by_turns, duration, once, run
from peers import PEERS, demand, multi_code

ORDERS = {3: [54, 60, 66], 4: [30, 32, 34], 5: [22, 24, 26], 6: [17, 19, 20]}
# A graph counts if multi_genus takes so many seconds.
WINDOW = (0.1, 60.0)


def saved_graph(graph: Any) -> Path:
    CACHE.mkdir(parents=True, exist_ok=True)
    path = CACHE / f"{sys.argv[1]}.g6"
    path.with_suffix(".mc").unlink(missing_ok=True)
    nx.write_graph6(graph, path, header=False)
    return path


def random_regular() -> None:
    print("| degree | graphs | times as fast, as a geometric mean | least | most |")
    print("|---|---:|---:|---:|---:|")
    every = []
    for degree, orders in ORDERS.items():
        ratios = []
        for order, seed in [(order, seed) for order in orders for seed in (11, 12)]:
            path = saved_graph(nx.random_regular_graph(degree, order, seed=seed))
            peer = once([PEERS / "multi_genus"], multi_code(path), patience=WINDOW[1])
            if peer is None or peer.seconds < WINDOW[0]:
                continue
            ours = run("genus", path, "--threads", "1", "--json", repeats=1)
            theirs = re.findall(rb"genus (\d+): *1", peer.messages)
            demand(theirs == [str(ours.json()["genus"]).encode()], repr(peer.messages))
            ratios.append(peer.seconds / ours.seconds)
        every += ratios
        print(ratio_row(str(degree), ratios), flush=True)
    print(ratio_row("All", every))


def ratio_row(title: str, ratios: list[float]) -> str:
    mean = statistics.geometric_mean(ratios)
    return f"| {title} | {len(ratios)} | {mean:.1f} | {min(ratios):.1f} | {max(ratios):.1f} |"


def beside_page(graphs: Path, published: Path) -> None:
    print("| graph | PAGE | toroidal | time |\n|---|---:|---:|---:|")
    rows = csv.DictReader(published.read_text().splitlines(), delimiter="\t")
    for row, line in zip(rows, graphs.read_bytes().splitlines(), strict=True):
        path = saved_graph(nx.Graph(nx.from_sparse6_bytes(line)))
        ours = run("genus", path, "--time-limit", "20", "--json", repeats=1)
        theirs = f"{row['PAGE lower']} to {row['PAGE upper']}"
        bounds = f"{ours.json()['lower']} to {ours.json()['upper']}"
        print(f"| {row['graph']} | {theirs} | {bounds} | {duration(ours.seconds)} |", flush=True)


def maps(path: Path) -> None:
    names = re.findall(r"(([RN])(\d+)_\w+)\s*=", path.read_text())
    for index, (name, kind, genus) in enumerate(names):
        words = ["--ignore-embedding", "--shard", f"{index}/{len(names)}", "--time-limit", "10"]
        words += ["--non-orientable"] if kind == "N" else []
        ours = run("genus", path, "--json", *words, repeats=1)
        print(f"| {name} | {genus} | {ours.json()['upper']} | {duration(ours.seconds)} |")


def square_tiled(vertices: int, right: list[int], above: list[int]) -> Path:
    """Squares, each glued to one on its right and one above, and cut up with random diagonals."""
    side = round((vertices / len(right)) ** 0.5)
    own = np.arange(len(right) * side * side).reshape(-1, side, side)
    cells = np.zeros((len(right), side + 1, side + 1), int)
    cells[:, :-1, :-1], cells[:, -1, :-1], cells[:, :-1, -1] = own, own[right, 0], own[above, :, 0]
    # On these two surfaces, all corners of all squares are one point.
    cells[:, ::side, ::side] = 0
    corners = [cells[:, :-1, :-1], cells[:, 1:, :-1], cells[:, 1:, 1:], cells[:, :-1, 1:]]
    squares = np.stack(corners, axis=-1).reshape(-1, 4)
    is_turned = np.random.default_rng(1).random((len(squares), 1)) < 0.5
    squares = np.where(is_turned, np.roll(squares, 1, axis=1), squares)
    _, numbered = np.unique(squares[:, [0, 1, 2, 0, 2, 3]], return_inverse=True)
    CACHE.mkdir(parents=True, exist_ok=True)
    path, triangles = CACHE / f"squares-{len(right)}-{vertices}.off", numbered.reshape(-1, 3)
    count = int(triangles.max()) + 1
    header = f"OFF\n{count} {len(triangles)} 0\n" + "\n".join(["0 0 0"] * count)
    np.savetxt(path, triangles, fmt="3 %d %d %d", header=header, comments="")
    return path


def large() -> None:
    meshes = [square_tiled(100_000, [0], [0])]
    meshes += [square_tiled(size, [1, 0, 2], [2, 1, 0]) for size in (100_000, 1_000_000)]
    torus, small, big = by_turns([("draw", mesh, "--surface", "auto") for mesh in meshes], 1)
    demand(all(b"geometry checked" in own.output for own in (small, big)), repr(big.output))
    print("| work | time | against the row above |\n|---|---:|---:|")
    print(f"| A torus mesh of 100,000 vertices | {duration(torus.seconds)} | |")
    for work, own, before in [("Genus 2", small, torus), ("Ten times the size", big, small)]:
        print(f"| {work} | {duration(own.seconds)} | {own.seconds / before.seconds:.1f} |")
    s20 = run("draw", "S20", "--surface", "auto", "--radius", "8", "-o", CACHE / "s20.png")
    print(f"| `draw S20 --surface auto --radius 8 -o s20.png` | {duration(s20.seconds)} | |")


def space(checker: str, maps: list[str]) -> None:
    print("| map | genus | time | stretch | spacing | clearance |\n|---|---:|---:|---:|---:|---:|")
    given: list[str | Path] = [*maps, square_tiled(10_000, [1, 0, 2], [2, 1, 0])]
    for graph in given:
        # The search for the genus is not timed.
        embedded, drawn = CACHE / "embedded.json", CACHE / "space.json"
        run("draw", graph, "--surface", "auto", "-o", embedded, repeats=1)
        ours = run("draw", embedded, "--surface", "auto", "--3d", "--json", repeats=1)
        drawn.write_bytes(ours.output)
        verdict = once([sys.executable, checker, drawn])
        words = verdict.output.decode() if verdict else ""
        demand(words.startswith("ok"), words)
        measures = dict(re.findall(r"(\w+) (\d+\.\d+)", words))
        cells = [Path(graph).stem, str(ours.json()["upper"]), duration(ours.seconds)]
        cells += [measures[name] for name in ("stretch", "spacing", "clearance")]
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["random"]:
            random_regular()
        case ["table", graphs, published]:
            beside_page(Path(graphs), Path(published))
        case ["maps", path]:
            maps(Path(path))
        case ["large"]:
            large()
        case ["space", checker, *given]:
            space(checker, given)
        case _:
            raise SystemExit(__doc__)
