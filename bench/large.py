"""The census, large Cayley graphs, the largest lattice, and the two backends' eigenvalues."""

import subprocess

import numpy as np

from inputs import CACHE
from measure import run


def row(*arguments: str, expected: bytes, shown: str = "") -> None:
    result = run(*arguments, repeats=1)
    if expected not in result.output:
        raise SystemExit(f"{arguments}: wrong answer: {result.output!r}")
    work = shown or f"`{' '.join(arguments)}`"
    print(f"| {work} | {result.seconds:.2f} s | {result.megabytes:.0f} MB |", flush=True)


def main() -> None:
    census = CACHE / "connected-9.g6"
    CACHE.mkdir(parents=True, exist_ok=True)
    subprocess.run(["nauty-geng", "-cq", "9", census], check=True)
    print("| work | time | memory |\n|---|---|---|")
    shown = "`embed`, the 261,080 connected graphs on 9 vertices"
    row("embed", str(census), expected=b"\ntoroidal: 184985", shown=shown)
    for group in ["PSL(2,31)", "S8", "S9"]:
        row("draw", group, expected=b"not-toroidal")
    row("draw", "grid:3163,3162", expected=b"crossing-free")

    grid = ("spectrum", "grid:2048,2048", "-k", "9", "--json", "--backend")
    cpu, gpu = (run(*grid, backend, repeats=1).json()["eigenvalues"] for backend in ("cpu", "gpu"))
    gap = np.abs(np.array(gpu[1:]) / cpu[1:] - 1).max()
    print(f"\nOn grid:2048,2048 the backends' eigenvalues differ by at most {gap:.0e}, relatively.")
    if not gap < 1e-6:
        raise SystemExit("the backends disagree")


if __name__ == "__main__":
    main()
