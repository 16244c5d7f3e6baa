"""Large Cayley graphs, the largest lattice, and the two backends' eigenvalues."""

import numpy as np

from measure import megabytes, run


def row(*arguments: str, expected: bytes) -> None:
    result = run(*arguments, repeats=1)
    if expected not in result.output:
        raise SystemExit(f"{arguments}: wrong answer: {result.output!r}")
    work = " ".join(arguments)
    print(f"| `{work}` | {result.seconds:.2f} s | {megabytes(*arguments):.0f} MB |", flush=True)


def main() -> None:
    print("| work | time | memory |\n|---|---:|---:|")
    for group in ["PSL(2,31)", "S9"]:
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
