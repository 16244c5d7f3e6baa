"""The growth of symmetric groups, beside a short C++ program and beside CayleyPy.

python3 bench/growth.py BASELINE.cpp [PYTHON]   # PYTHON is one that has CayleyPy
python3 bench/growth.py large
"""

import json
import random
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import TOROIDAL, Run, duration, median, megabytes, once, run

Generators = list[list[int]]
THREADS = "2"
# Its quickest search that is exact. The time leaves out its import.
CAYLEYPY = """
import json, sys, time
from cayleypy import CayleyGraph, CayleyGraphDef
from cayleypy.algo import bfs_bitmask
graph, start = CayleyGraph(CayleyGraphDef.create(json.loads(sys.argv[1]))), time.perf_counter()
layers = bfs_bitmask(graph)
print(json.dumps([time.perf_counter() - start, [int(size) for size in layers]]))
"""


def families(n: int) -> dict[str, Generators]:
    """The graphs are directed, so each inverse that counts is given."""
    points = list(range(n))

    def reversal(start: int, end: int) -> list[int]:
        return points[:start] + points[start:end][::-1] + points[end:]

    def swap(i: int, j: int) -> list[int]:
        return [j if k == i else i if k == j else k for k in points]

    def with_inverses(generators: Generators) -> Generators:
        return generators + [sorted(points, key=own.__getitem__) for own in generators]

    shift, rng = points[1:] + points[:1], random.Random(1)
    # An odd cycle of all points and a random permutation nearly always generate all.
    return {
        "lrx": [*with_inverses([shift]), swap(0, 1)],
        "lx, directed": [shift, swap(0, 1)],
        "top-spin": [*with_inverses([shift]), reversal(0, 4)],
        "two at random": with_inverses([shift, rng.sample(points, n)]),
        "pancake": [reversal(0, end) for end in range(2, n + 1)],
        "bubble-sort": [swap(i, i + 1) for i in range(n - 1)],
        "all reversals": [reversal(i, j) for i in range(n) for j in range(i + 2, n + 1)],
    }


def ours(generators: Generators) -> Run | None:
    name = "cayley:" + json.dumps(generators)[1:-1]
    return once([TOROIDAL, "growth", name, "--directed", "--json", "--threads", THREADS])


def beside_baseline(source: Path, folder: Path) -> None:
    program, given = folder / "baseline", folder / "generators"
    flags = ["-O2", "-march=native", "-fopenmp", "-std=c++20"]
    subprocess.run(["g++", *flags, source, "-o", program], check=True)
    print("| S12 by | generators | toroidal | baseline | ratio |\n|---|---:|---:|---:|---:|")
    ratios = []
    for name, generators in families(12).items():
        given.write_text(" ".join(map(str, sum(generators, [12, len(generators)]))))
        before = ours(generators)
        theirs = once([program], given, {"OMP_NUM_THREADS": THREADS})
        own = median([before, ours(generators), ours(generators)])
        if not own or not theirs or own.json()["layers"] != list(map(int, theirs.output.split())):
            raise SystemExit(f"{name}: the layers differ")
        ratios.append(theirs.seconds / own.seconds)
        times = f"{duration(own.seconds)} | {duration(theirs.seconds)}"
        print(f"| {name} | {len(generators)} | {times} | {ratios[-1]:.1f} |", flush=True)
    print(f"| Geometric mean | | | | {statistics.geometric_mean(ratios):.1f} |")


def beside_cayleypy(python: str) -> None:
    print("\n| S11 by | toroidal | CayleyPy | ratio |\n|---|---:|---:|---:|")
    for name in ("lrx", "pancake"):
        generators = families(11)[name]
        own, theirs = ours(generators), once([python, "-c", CAYLEYPY, json.dumps(generators)])
        if not own or not theirs or own.json()["layers"] != theirs.json()[1]:
            raise SystemExit(f"{name}: the layers differ")
        seconds = theirs.json()[0]
        times = f"{duration(own.seconds)} | {duration(seconds)}"
        print(f"| {name} | {times} | {seconds / own.seconds:.0f} |", flush=True)


def large(folder: Path) -> None:
    scramble = "(a b^2 C d e^2 F a D b E c^2 f)^5 a c"
    print("| command | gives | time | memory |\n|---|---|---:|---:|")
    for words in [
        ["growth", "lrx:13"],
        ["growth", "M24"],
        ["growth", "SL(2,211)"],
        ["growth", "rubik:3", "--radius", "7"],
        ["word", "lrx:12", "(1,2)(3,12)(4,11)(5,10)(6,9)(7,8)"],
        ["word", "rubik:3", scramble],
        ["draw", "pancake:14", "--cosets", "auto", "-o", str(folder / "p.png")],
    ]:
        result = run(*words, repeats=1)
        gives = result.output.decode().splitlines()[0].split(": ")[1]
        shown = " ".join(words).replace(f"{folder}/", "")
        print(f"| `{shown}` | {gives} | {duration(result.seconds)} | {megabytes(*words):.0f} MB |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        match sys.argv[1:]:
            case ["large"]:
                large(Path(scratch))
            case [baseline, *pythons]:
                beside_baseline(Path(baseline), Path(scratch))
                for own_python in pythons:
                    beside_cayleypy(own_python)
            case _:
                raise SystemExit(__doc__)
