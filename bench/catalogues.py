"""The xyz surfaces of the Foster census, and the upward drawings of the North DAGs.

catalogues.py foster FOSTER.s6 FOSTER.tsv [MOST_VERTICES]
catalogues.py north NORTH.d6
"""

import json
import sys
from collections import Counter
from pathlib import Path

import networkx
import numpy as np

from inputs import CACHE, shuffled
from measure import duration, run


def foster(graphs: str, table: str, most: str = "128") -> None:
    print("| graph | surfaces | Euler characteristics | time |\n|---|---:|---|---:|")
    rows = [row.split("\t") for row in Path(table).read_text().splitlines()[1:]]
    path = CACHE / "foster.txt"
    CACHE.mkdir(parents=True, exist_ok=True)
    for graph, (name, _, _, known) in zip(networkx.read_sparse6(graphs), rows, strict=True):
        if len(graph) > int(most):
            break
        np.savetxt(path, shuffled(np.array(list(graph.edges()), np.int64)), fmt="%d")
        result = run("xyz", path, "--all", "--json", "--time-limit", "60", repeats=1)
        count = str(result.json().get("surfaces", "unknown"))
        if known != "?" and count != known:
            raise SystemExit(f"{name} has {count} surfaces, not {known}")
        kinds = sorted({each["euler"] for each in result.json()["surface_list"]}, reverse=True)
        shown = ", ".join(map(str, kinds))
        print(f"| {name} | {count} | {shown} | {duration(result.seconds)} |", flush=True)


def north(digraphs: str) -> None:
    print("| torus | upward | not upward | unknown | time |\n|---|---:|---:|---:|---:|")
    for torus in ("horizontal", "vertical"):
        result = run("upward", digraphs, "--torus", torus, "--time-limit", "2", "--json", repeats=1)
        counts = Counter(json.loads(line)["verdict"] for line in result.output.splitlines())
        cells = " | ".join(str(counts[word]) for word in ("upward", "not-upward", "unknown"))
        print(f"| {torus} | {cells} | {duration(result.seconds)} |", flush=True)


if __name__ == "__main__":
    if sys.argv[1] == "foster":
        foster(*sys.argv[2:])
    else:
        north(*sys.argv[2:])
