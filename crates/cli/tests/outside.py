"""What the tests ask of other programs: the independent checker, networkx and trimesh."""

import json
import sys

LABELS = ["Zürich", "<b>&", "007", "7", 'a"b', "$x_1^{%}~", "=1+1"]


def surface_faults() -> None:
    import check_surface

    for line in sys.stdin:
        print(json.dumps(check_surface.faults(json.loads(line))))


def space_measures() -> None:
    import check_space

    for result in map(json.loads, sys.stdin):
        # A drawing on the torus also has the wraps of its edges.
        result = {"orientable": True, "euler": 0} | result
        result["edges"] = [edge[:2] for edge in result["edges"]]
        print(json.dumps({"faults": check_space.faults(result)} | check_space.measures(result)))


def faults() -> None:
    import check_drawing

    for drawing in map(json.loads, sys.stdin):
        print(json.dumps(check_drawing.faults(drawing, drawing.get("torus"))))


def write_with_networkx() -> None:
    import networkx

    graph = networkx.Graph()
    for index, label in enumerate(LABELS):
        graph.add_edge(label, LABELS[(index + 1) % len(LABELS)], weight=index / 2)
    networkx.write_edgelist(graph, "nx.txt")
    networkx.write_gml(graph, "nx.gml")
    networkx.write_graphml(graph, "nx.graphml")
    print(json.dumps([sorted(edge) for edge in graph.edges]))


def read_with_networkx(*paths: str) -> None:
    import networkx

    readers = {
        "graphml": networkx.read_graphml,
        "g6": networkx.read_graph6,
        "s6": networkx.read_sparse6,
        "txt": networkx.read_edgelist,
    }
    for path in paths:
        graph = readers[path.split(".")[-1]](path)
        print(json.dumps([sorted(map(str, edge[:2])) for edge in graph.edges]))


def dense_spectra() -> None:
    """Of the Laplacian and the adjacency matrix, for a graph in sparse6 with no loop."""
    import networkx
    import numpy

    graph = networkx.from_sparse6_bytes(sys.stdin.buffer.read().strip())
    adjacency = networkx.to_numpy_array(graph)
    matrices = [numpy.diag(adjacency.sum(axis=0)) - adjacency, adjacency]
    print(json.dumps([numpy.linalg.eigvalsh(own).tolist() for own in matrices]))


def read_with_trimesh(*paths: str) -> None:
    import trimesh

    for path in paths:
        print(json.dumps(trimesh.load(path, force="scene").extents.tolist()))


globals()[sys.argv[1]](*sys.argv[2:])
