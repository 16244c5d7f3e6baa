"""The xyz surfaces of the Foster census, and the upward drawings of the North DAGs.

catalogues.py foster FOSTER.s6 FOSTER.tsv [MOST_VERTICES]
catalogues.py verdicts FOSTER.s6 FOSTER.tsv
catalogues.py ccc DIMENSION...
catalogues.py north NORTH.d6
"""

import json
import subprocess
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path

import networkx
import numpy as np

from inputs import CACHE, shuffled
from measure import duration, run


def relabelled(graphs: str, table: str) -> Iterator[tuple[str, int, str, Path]]:
    """For each graph: its name, its order, its known number of surfaces, and an edge list."""
    rows = [row.split("\t") for row in Path(table).read_text().splitlines()[1:]]
    path = CACHE / "foster.txt"
    CACHE.mkdir(parents=True, exist_ok=True)
    for graph, (name, _, _, known) in zip(networkx.read_sparse6(graphs), rows, strict=True):
        np.savetxt(path, shuffled(np.array(list(graph.edges()), np.int64)), fmt="%d")
        yield name, len(graph), known, path


def foster(graphs: str, table: str, most: str = "128") -> None:
    print("| graph | surfaces | Euler characteristics | time |\n|---|---:|---|---:|")
    for name, order, known, path in relabelled(graphs, table):
        if order > int(most):
            break
        result = run("xyz", path, "--all", "--json", "--time-limit", "60", repeats=1)
        count = str(result.json().get("surfaces", "unknown"))
        if known != "?" and count != known:
            raise SystemExit(f"{name} has {count} surfaces, not {known}")
        kinds = sorted({each["euler"] for each in result.json()["surface_list"]}, reverse=True)
        shown = ", ".join(map(str, kinds))
        print(f"| {name} | {count} | {shown} | {duration(result.seconds)} |", flush=True)


def verdicts(graphs: str, table: str) -> None:
    names = defaultdict(list)
    for name, _, known, path in relabelled(graphs, table):
        verdict = run("xyz", path, "--json", "--time-limit", "10", repeats=1).json()["verdict"]
        if known != "?" and verdict != ("not-xyz" if known == "0" else "xyz"):
            raise SystemExit(f"{name} has {known} surfaces, but is called {verdict}")
        names[verdict].append(name)
    for verdict, own in names.items():
        print(f"{verdict}: {len(own)}: {', '.join(own)}")


def graph_of_points(points: list[list[int]]) -> networkx.Graph:
    """The xyz graph on these points, by the definition."""
    lines = defaultdict(list)
    for vertex, point in enumerate(points):
        for axis in range(3):
            lines[axis, point[axis - 1], point[axis - 2]].append(vertex)
    if len(set(map(tuple, points))) < len(points) or any(len(own) != 2 for own in lines.values()):
        raise SystemExit("the points are those of no xyz graph")
    return networkx.Graph(list(lines.values()))


def canonical(graph: networkx.Graph) -> bytes:
    code = networkx.to_sparse6_bytes(networkx.convert_node_labels_to_integers(graph), header=False)
    return subprocess.check_output(["nauty-labelg", "-qt"], input=bytes(code))


def ccc(*dimensions: str) -> None:
    print("| graph | vertices | Euler characteristic | time |\n|---|---:|---:|---:|")
    for n in map(int, dimensions):
        result = run("xyz", f"ccc:{n}", "--json", repeats=1)
        graph = networkx.Graph()
        for word, place in np.ndindex(2**n, n):
            graph.add_edge((word, place), (word, (place + 1) % n))
            graph.add_edge((word, place), (word ^ 1 << place, place))
        if canonical(graph_of_points(result.json()["points"])) != canonical(graph):
            raise SystemExit(f"the points are not those of CCC{n}")
        print(f"| CCC{n} | {len(graph)} | {result.json()['euler']} | {duration(result.seconds)} |")


def north(digraphs: str) -> None:
    print("| torus | upward | not upward | unknown | time |\n|---|---:|---:|---:|---:|")
    for torus in ("horizontal", "vertical"):
        result = run(
            "upward", digraphs, "--torus", torus, "--time-limit", "10", "--json", repeats=1
        )
        counts = Counter(json.loads(line)["verdict"] for line in result.output.splitlines())
        cells = " | ".join(str(counts[word]) for word in ("upward", "not-upward", "unknown"))
        print(f"| {torus} | {cells} | {duration(result.seconds)} |", flush=True)


if __name__ == "__main__":
    tasks: list[Callable[..., None]] = [foster, verdicts, ccc, north]
    {task.__name__: task for task in tasks}[sys.argv[1]](*sys.argv[2:])
