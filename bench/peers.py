"""toroidal beside its peers, in one run on the same inputs, with the answers compared.

    peers.py [census] [embed] [spectrum] [grid] [planarity] [own]

Our side is always the whole process, reading and writing included. The variable EIGENPEERS
names the Python that runs eigenpeers.py, if this one lacks its packages.
"""

import os
import random
import re
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import graph_genus
import networkx
import numpy as np

from inputs import CACHE, Edges, Recipe, barabasi_albert, census, grid, random_cubic, saved
from measure import TOROIDAL, Run, by_turns, duration, median, megabytes, once, run

PEERS = Path(graph_genus.__file__).parent / "bin"
HERE = Path(__file__).parent
COUNT = 9


def row(work: str, ours: float, peer: str, theirs: float | None) -> str:
    """With no `work`, it goes on from the row above, and our time is not repeated."""
    start = f"| {work} | {duration(ours) if work else ''} | {peer} |"
    if theirs is None:
        return f"{start} out of time | |"
    return f"{start} {duration(theirs)} | {theirs / ours:.3g} |"


def demand(holds: bool, fault: str) -> None:
    if not holds:
        raise SystemExit(f"the answers differ: {fault}")


def totals(result: Run) -> list[int]:
    return [int(count) for count in re.findall(rb"^[a-z-]+: (\d+)", result.output, re.M)]


def multi_code(graphs: Path) -> Path:
    path = graphs.with_suffix(".mc")
    if not path.exists():
        code = bytearray()
        for graph in map(networkx.from_graph6_bytes, graphs.read_bytes().split()):
            code.append(len(graph))
            for v in range(len(graph) - 1):
                code += bytes([*(u + 1 for u in graph[v] if u > v), 0])
        path.write_bytes(code)
    return path


def census_rows() -> Iterator[str]:
    graphs = census(9)
    one, two = by_turns([("embed", graphs, "--threads", count) for count in "12"], repeats=15)
    demand(one.output == two.output, "on one thread and on two")
    code, times = multi_code(graphs), {}
    for options in (["l1"], ["l1", "nb"], ["l1", "nb", "o"]):
        peer = median([once([PEERS / "multi_genus", *options], code) for _ in range(3)])
        if peer:
            counts = re.findall(rb"graphs with genus [01]:\s*(\d+)", peer.messages)
            demand([int(count) for count in counts] == totals(one)[:2], repr(peer.messages))
            times[" ".join(options)] = peer.seconds
    best = min(times, key=lambda options: times[options], default="l1")
    work = "`embed`, the connected graphs on 9 vertices, one thread"
    for shown in dict.fromkeys(["l1", best]):
        yield row(work, one.seconds, f"multi_genus `{shown}`", times.get(shown))
        work = ""
    yield row("The same on two threads", two.seconds, "toroidal on one", one.seconds)
    lines, mixed = graphs.read_bytes().splitlines(keepends=True), graphs.with_suffix(".mixed.g6")
    random.Random(1).shuffle(lines)
    mixed.write_bytes(b"".join(lines))
    alone = run("embed", mixed, "--threads", "1", repeats=7)
    demand(alone.output == one.output, "in the two orders")
    peer = median(
        [once([PEERS / "multi_genus", *best.split()], multi_code(mixed)) for _ in range(3)]
    )
    theirs = peer.seconds if peer else None
    yield row(
        "The same in random order, one thread", alone.seconds, f"multi_genus `{best}`", theirs
    )


def page(edges: Edges, program: str, repeats: int = 3) -> Run | None:
    graph = networkx.Graph(edges.tolist())
    rows = [" ".join(map(str, graph[v])) for v in range(len(graph))]
    path = CACHE / "page.adj"
    path.write_text("\n".join([f"{len(graph)} {len(edges)}", *rows, ""]))
    settings = {"STDOUT": "1", "PBN": "1", "S": "0", "DEG": str(len(graph[0])), "ADJ": str(path)}
    runs = [once([PEERS / program], settings=settings, patience=20) for _ in range(repeats)]
    return median(runs)


def embed_rows() -> Iterator[str]:
    edges = grid(50, 50, relabelled=True)
    ours = run("embed", saved("relabelled-grid", edges), repeats=21)
    demand(ours.output.startswith(b"toroidal"), repr(ours.output))
    peers = [peer for program in ("page", "page_low_mem") if (peer := page(edges, program))]
    for peer in peers:
        found = re.search(rb"genus (?:found: )?(\d+)", peer.output + peer.messages, re.I)
        demand(found is not None and found[1] == b"1", "PAGE found another genus")
    best = min((peer.seconds for peer in peers), default=None)
    yield row("`embed`, a relabelled C50×C50", ours.seconds, "PAGE", best)


def eigenpeer(solver: str, edges: Path, residual: float, expected: list[float]) -> float | None:
    python, count = os.environ.get("EIGENPEERS", sys.executable), str(len(expected) + 1)
    command = [python, str(HERE / "eigenpeers.py"), solver, str(edges), count, str(residual)]
    peer = once(command, settings={"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"})
    if peer is None:
        return None
    values = peer.json()["values"]
    agree = np.allclose(values, expected, rtol=1e-6, atol=0)
    demand(agree, f"{solver} has {values} for {expected}")
    return float(peer.json()["seconds"])


PEER_NAMES = {
    "eigsh": "`eigsh` on CHOLMOD",
    "slepc": "SLEPc on CHOLMOD",
    "primme": "PRIMME with Jacobi",
    "lobpcg": "LOBPCG with pyamg",
}


def spectrum_row(name: str, path: Path, count: int, peers: list[str], turns: int) -> str:
    """Beside the fastest of the `peers`, on one thread and in CPU time."""
    words = ["spectrum", str(path), "-k", str(count), "--json", "--threads"]
    ours, gains = [], []
    theirs: dict[str, list[float]] = {peer: [] for peer in peers}
    for _ in range(turns):
        one, two = by_turns([[*words, "1"], [*words, "2"]], repeats=3)
        ours.append(one.cpu_seconds)
        gains.append(one.seconds / two.seconds)
        for peer, times in theirs.items():
            seconds = eigenpeer(peer, path, one.json()["residual"], one.json()["eigenvalues"][1:])
            times.append(seconds or float("inf"))
    seconds, best = min((statistics.median(times), peer) for peer, times in theirs.items())
    work = f"{count} pairs, {name}, in {megabytes(*words, '2'):.0f} MB"
    start = row(work, statistics.median(ours), PEER_NAMES[best], seconds)
    return f"{start} {statistics.median(gains):.2f} |"


def spectrum_rows() -> Iterator[str]:
    yield "\n| work | toroidal | the fastest peer | its time | ratio | gain from two threads |"
    yield "|---|---:|---|---:|---:|---:|"
    for vertices, count in [(10_000, 50), (10_000, 200), (100_000, COUNT)]:
        name = f"a triangulation of {vertices:,}"
        yield spectrum_row(name, Recipe(vertices).path(), count, ["eigsh", "slepc"], 5)
    path = Recipe(1_000_000).path()
    yield spectrum_row("a triangulation of 1,000,000", path, COUNT, ["slepc", "lobpcg"], 1)
    yield spectrum_row(
        "a random cubic graph of 100,000", random_cubic(100_000), COUNT, ["primme"], 1
    )
    path = barabasi_albert(50_000)
    yield spectrum_row("a Barabási-Albert graph of 50,000", path, COUNT, ["primme"], 3)


def grid_rows() -> Iterator[str]:
    m, n = 1009, 991
    ours = run("draw", f"grid:{m},{n}", "--method", "spectral", "--json", repeats=5)
    demand(b'"crossing_free":true' in ours.output[:300], "the grid was not certified")
    waves = [2 - 2 * np.cos(2 * np.pi * np.arange(-2, 3) / side) for side in (m, n)]
    exact = np.sort(np.add.outer(*waves).ravel())[1:COUNT].tolist()
    peer = eigenpeer("lobpcg", saved("grid", grid(m, n)), 1e-7, exact)
    work = f"`draw grid:{m},{n} --method spectral --json`"
    yield row(work, ours.seconds, "LOBPCG with pyamg", peer)


def planarity_rows() -> Iterator[str]:
    path = saved("planar-grid", grid(316, 316, relabelled=True, wraps=False))
    ours = run("embed", path, repeats=5)
    script = (
        "import networkx, sys, time; graph = networkx.read_edgelist(sys.argv[1]); "
        "start = time.perf_counter(); "
        "print([int(networkx.is_planar(graph)), time.perf_counter() - start])"
    )
    peer = once([sys.executable, "-c", script, path])
    is_planar, seconds = peer.json() if peer else (1, None)
    demand(is_planar == 1 and ours.output.startswith(b"planar"), "on a planar grid")
    yield row("`embed`, a planar grid of 100,000 vertices", ours.seconds, "networkx", seconds)


def own_rows() -> Iterator[str]:
    """Where the yardstick is the machine, or toroidal itself."""
    average = ("bench", "--task", "average", "--solver", "neighbours", "--json")
    large = ("--family", "grid", "--size", "16000000", "--backend", "cpu", "--max-size", "99000000")
    [sweep] = run(*average, *large, repeats=1).json()["rows"]
    seconds = sweep["median"] / sweep["sweeps"]
    work = "One CPU sweep over 16 million vertices"
    yield row(work, seconds, "Its bytes, streamed", seconds * sweep["share_of_bandwidth"])
    batches = ("--size", "9", "--batch", "1,10000", "--backend", "gpu", "--repeats", "3")
    single, batched = run(*average, *batches, repeats=1).json()["rows"]
    work = "10,000 maps of 9 vertices in one GPU batch"
    yield row(work, batched["median"], "One by one", single["median"])
    with tempfile.TemporaryDirectory() as folder:
        commands = (
            [str(TOROIDAL), "draw", "petersen", "-o", f"{folder}/{i}.svg"] for i in range(51)
        )
        drawn = median([once(command) for command in commands])
    demand(drawn is not None and b"crossing-free" in drawn.output, "on petersen")
    yield f"| `draw petersen -o p.svg` | {duration(drawn.seconds) if drawn else ''} | | | |"


PARTS: dict[str, Callable[[], Iterator[str]]] = {
    "census": census_rows,
    "embed": embed_rows,
    "planarity": planarity_rows,
    "grid": grid_rows,
    "own": own_rows,
    "spectrum": spectrum_rows,
}

if __name__ == "__main__":
    print("| work | toroidal | against | its time | ratio |\n|---|---:|---|---:|---:|")
    for part in sys.argv[1:] or PARTS:
        for line in PARTS[part]():
            print(line, flush=True)
