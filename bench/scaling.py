"""Time and memory of exact answers and certified drawings, at one size and at ten times that."""

from dataclasses import replace

from inputs import Recipe
from measure import run

DRAWN = {
    "triangulation": Recipe(100_000),
    "30% of edges removed": Recipe(100_000, removed=0.3),
    "55% of edges removed": Recipe(100_000, removed=0.55),
    "16 times as long as wide": Recipe(100_000, aspect=16),
    "very uneven density": Recipe(100_000, uneven=True),
}
REFUSED = {"5% removed, one long chord": Recipe(5000, removed=0.05, chords=1)}


def row(name: str, recipe: Recipe, command: str, expected: bytes) -> str:
    sizes = [recipe, replace(recipe, vertices=10 * recipe.vertices)]
    small, large = run(command, sizes[0].path()), run(command, sizes[1].path(), repeats=1)
    if expected not in small.output or expected not in large.output:
        raise SystemExit(f"{name}: wrong answer: {small.output!r} {large.output!r}")
    return (
        f"| `{command}`, {name} | {recipe.vertices:,} "
        f"| {small.seconds:.2f} s | {small.megabytes:.0f} MB "
        f"| {large.seconds / small.seconds:.1f} | {large.megabytes / small.megabytes:.1f} |"
    )


def main() -> None:
    print("| work | vertices | time | memory | time at 10x | memory at 10x |")
    print("|---|---|---|---|---|---|")
    for name, recipe in DRAWN.items():
        print(row(name, recipe, "draw", b"crossing-free"), flush=True)
    for name, recipe in REFUSED.items():
        print(row(name, recipe, "embed", b"not-toroidal"), flush=True)


if __name__ == "__main__":
    main()
