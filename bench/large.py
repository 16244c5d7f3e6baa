"""Large Cayley graphs and lattices, and many twins."""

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
    row("embed", "K2,12", "--all", expected=b"reflection: 41")
    row("embed", "K2,24", "--all", expected=b"reflection: 304")
    for graph in ["grid:1000,1000", "PSL(2,101)", "S9", "S10"]:
        row("spectrum", graph, expected=b"the lowest 10; residual")


if __name__ == "__main__":
    main()
