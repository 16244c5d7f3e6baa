"""Spectra of groups that are not listed: the gap of S12 beside a short Python program, and more.

python3 bench/representations.py BASELINE.py
python3 bench/representations.py large
"""

import json
import random
import sys
from pathlib import Path

from measure import duration, megabytes, once, run

# Its time leaves out its import.
BASELINE = """
import json, runpy, sys, time
gap, start = runpy.run_path(sys.argv[1])["gap"], time.perf_counter()
value = float(gap(json.loads(sys.argv[2]))[0])
print(json.dumps([time.perf_counter() - start, value]))
"""


def families(n: int) -> dict[str, list[list[int]]]:
    points, rng = list(range(n)), random.Random(1)

    def reversal(start: int, end: int) -> list[int]:
        return points[:start] + points[start:end][::-1] + points[end:]

    def star(leaf: int) -> list[int]:
        return [leaf if k == 0 else 0 if k == leaf else k for k in points]

    shift = points[1:] + points[:1]
    return {
        "lrx": [shift, reversal(0, 2)],
        "top-spin": [shift, reversal(0, 4)],
        "bubble-sort": [reversal(i, i + 2) for i in range(n - 1)],
        "star": [star(leaf) for leaf in range(1, n)],
        "pancake": [reversal(0, end) for end in range(2, n + 1)],
        "a cycle and one at random": [shift, rng.sample(points, n)],
    }


def beside_baseline(source: Path) -> None:
    print("| S12 by | gap | toroidal | baseline | ratio |\n|---|---:|---:|---:|---:|")
    for name, generators in families(12).items():
        text = json.dumps(generators)
        ours = run("spectrum", f"cayley:{text[1:-1]}", "-k", "2", "--json", "--threads", "1")
        theirs = once([sys.executable, "-c", BASELINE, source, text])
        gap = ours.json()["spectral_gap"]
        if not theirs or abs(theirs.json()[1] - gap) > 1e-7:
            raise SystemExit(f"{name}: the baseline has another gap, or ran out of time")
        seconds = theirs.json()[0]
        times = f"{duration(ours.seconds)} | {duration(seconds)}"
        print(f"| {name} | {gap:.6f} | {times} | {seconds / ours.seconds:.0f} |", flush=True)


def large() -> None:
    print("| command | gives | time | memory |\n|---|---|---:|---:|")
    for line in ["pancake:14", "lps:5,401", "S9 --all", "grid:1000,1000 --all"]:
        words = ["spectrum", *line.split()]
        result = run(*words, repeats=1)
        gives = "; ".join(result.output.decode().splitlines()[-2:])
        print(f"| `{line}` | {gives} | {duration(result.seconds)} | {megabytes(*words):.0f} MB |")


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["large"]:
            large()
        case [baseline]:
            beside_baseline(Path(baseline))
        case _:
            raise SystemExit(__doc__)
