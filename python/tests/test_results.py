"""Results: their attributes, pickles, files and pictures."""

import json
import pickle
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import toroidal


def lettered(graph):
    return nx.relabel_nodes(graph, lambda node: ("v", node))


RESULTS = {
    "torus": lambda: toroidal.draw(lettered(nx.heawood_graph()), theme="dark"),
    "crossings": lambda: toroidal.draw("K8", prefer="crossings"),
    "group": lambda: toroidal.draw("S4", colour_by="distance"),
    "surface": lambda: toroidal.draw(lettered(nx.complete_graph(8)), surface="auto"),
    "xyz": lambda: toroidal.xyz(lettered(nx.pappus_graph())),
    "upward": lambda: toroidal.upward(lettered(nx.DiGraph([(0, 1), (0, 2), (1, 3), (2, 3)]))),
    "embed": lambda: toroidal.embed(lettered(nx.complete_graph(8)), obstruction=True),
    "genus": lambda: toroidal.genus(lettered(nx.complete_graph(6)), non_orientable=True),
}


@pytest.mark.parametrize("kind", RESULTS)
def test_a_pickle_keeps_the_answer_the_nodes_and_the_picture(kind):
    result = RESULTS[kind]()
    copy = pickle.loads(pickle.dumps(result))
    for view in (repr, str, type, lambda own: own.to_json(), lambda own: own.nodes):
        assert view(copy) == view(result)
    assert nx.utils.graphs_equal(copy.to_networkx(), result.to_networkx())
    for name, own in [("first", result), ("copy", copy)]:
        own.save(f"{name}.svg")
        own.save(f"{name}.json")
    assert Path("copy.json").read_text() == result.to_json()
    assert Path("copy.svg").read_text() == Path("first.svg").read_text()


def test_spectra_checks_and_graphs_pickle_too():
    spectrum = toroidal.spectrum(lettered(nx.petersen_graph()), k=3)
    copy = pickle.loads(pickle.dumps(spectrum))
    assert (copy.eigenvectors == spectrum.eigenvectors).all() and copy.nodes == spectrum.nodes
    assert not pickle.loads(pickle.dumps(toroidal.check(toroidal.draw("K8"))))
    drawing = toroidal.draw("S4", output="s4.json")
    saved = pickle.loads(pickle.dumps(next(toroidal.read("s4.json"))))
    assert toroidal.check(saved).crossings == drawing.crossings
    lattice = pickle.loads(pickle.dumps(next(toroidal.read("hex:3,3"))))
    assert toroidal.draw(lattice).method == "map"


def test_faces_and_obstructions_are_in_the_users_nodes():
    graph = lettered(nx.heawood_graph())
    for result in (toroidal.draw(graph), toroidal.embed(graph), toroidal.genus(graph)):
        assert len(result.faces) == 7
        assert all(graph.has_edge(f[k - 1], f[k]) for f in result.faces for k in range(6))
    graph = lettered(nx.complete_graph(9))
    obstruction = toroidal.embed(graph, obstruction=True).obstruction
    assert all(graph.has_edge(*edge) for edge in obstruction)
    assert toroidal.embed(obstruction).verdict == "not-toroidal"
    assert toroidal.embed(obstruction[1:]).verdict == "toroidal"
    assert toroidal.draw(graph).faces is None
    assert sorted(toroidal.upward([("a", 1), (1, "a"), (1, 2)]).cycle, key=str) == [
        ("a", 1),
        (1, "a"),
    ]


def test_arrays_and_networkx_hold_the_drawing_bit_for_bit():
    drawing = toroidal.draw(lettered(nx.complete_graph(7)))
    fields, graph = json.loads(drawing.to_json()), drawing.to_networkx()
    assert drawing.coordinates.tolist() == fields["positions"]
    assert drawing.edges.tolist() == fields["edges"]
    assert dict(graph.nodes(data="pos")) == drawing.positions
    for u, v, a, b in fields["edges"]:
        assert graph.edges[("v", u), ("v", v)] == {"tail": ("v", u), "wrap": (a, b)}


def test_check_takes_a_result_a_text_a_dict_or_a_path():
    drawing = toroidal.draw("K7", output="k7.json")
    fields = json.loads(drawing.to_json())
    assert all(map(toroidal.check, [drawing, drawing.to_json(), fields, Path("k7.json")]))
    fields["positions"][0] = drawing.coordinates[1]
    assert not toroidal.check(fields) and "share a position" in " ".join(
        toroidal.check(fields).faults
    )
    assert not toroidal.check(drawing, upward="vertical")
    assert toroidal.check(toroidal.draw("K8", surface="auto"))


def test_files_are_those_of_the_command(command):
    drawing = toroidal.draw("S4")
    for name in ["a.pdf", "a.png", "a.obj", "a.graphml"]:
        drawing.save(name, colour_by="degree", size=(900, 700))
        command("draw", "S4", "-o", f"own-{name}", "--colour-by", "degree", "--size", "900x700")
        assert Path(name).read_bytes() == Path(f"own-{name}").read_bytes(), name
    toroidal.spectrum("cube", k=4).save("cube.npy")
    assert np.load("cube.npy").shape == (8, 4)


def test_a_file_that_cannot_be_written_loses_nothing():
    drawing = toroidal.draw("K5")
    with pytest.raises(FileNotFoundError, match="no such folder"):
        drawing.save("missing/k5.svg")
    with pytest.raises(ValueError, match="extension") as caught:
        toroidal.draw("K5", output="k5.doc")
    assert caught.value.results[0].crossing_free
    Path("old.svg").write_text("old")
    with pytest.raises(ValueError, match="no xyz drawing"):
        toroidal.xyz("petersen").save("old.svg")
    assert Path("old.svg").read_text() == "old"


def test_many_graphs_are_written_and_read():
    toroidal.write((nx.complete_graph(n) for n in (4, 5)), "two.g6")
    assert Path("two.g6").read_text() == "C~\nD~{\n"
    assert [len(graph.nodes) for graph in toroidal.read("two.g6")] == [4, 5]
    with pytest.raises(ValueError, match="holds one"):
        toroidal.write(["K4", "K5"], "one.obj")
    toroidal.write([("a", "b", 2.5)], "pair.graphml")
    assert list(next(toroidal.read("pair.graphml")).to_networkx().edges(data="weight")) == [
        ("a", "b", 2.5)
    ]
    toroidal.write(toroidal.draw("K5", all=True), "k5-{}.svg")
    assert len(list(Path().glob("k5-*.svg"))) == 6


def test_a_notebook_gets_svg_or_for_a_large_graph_png():
    small, other = (toroidal.draw([("<b>", "$&"), ("$&", name)]) for name in "xy")
    assert "<b>" in "".join(ElementTree.fromstring(small._repr_svg_()).itertext())
    clips = [
        ElementTree.fromstring(own._repr_svg_()).find("{*}clipPath").get("id")
        for own in (small, other)
    ]
    assert clips[0] != clips[1] and f"url(#{clips[0]})" in small._repr_svg_()
    large = toroidal.draw("grid:50,50")
    assert large._repr_svg_() is None and large._repr_png_().startswith(b"\x89PNG")
    assert toroidal.xyz("petersen")._repr_svg_() is None


def test_a_plot_has_each_wrapped_edge_at_both_its_ends():
    drawing, ax = toroidal.draw("K7"), Figure().subplots()
    assert drawing.plot(ax) is ax
    lines = [own for own in ax.collections if own.get_gid() == "edges"]
    segments = np.array([segment for own in lines for segment in own.get_segments()])
    assert drawing.edges[:, 2:].any()
    for u, v, *wrap in drawing.edges:
        ends = np.array([drawing.coordinates[u], drawing.coordinates[v] + wrap])
        for copy in (ends, ends - wrap):
            assert np.abs(segments - copy @ drawing.cell).max(axis=(1, 2)).min() < 1e-5


@pytest.mark.parametrize("kind", RESULTS)
def test_every_result_plots(kind):
    ax = RESULTS[kind]().plot(Figure().subplots())
    ax.figure.savefig("plot.png")
    assert ax.collections


def test_a_label_in_a_plot_is_no_formula():
    ax = toroidal.draw([(r"$\nosuch$", "b")]).plot(Figure().subplots())
    ax.figure.savefig("plot.png")
    assert r"$\nosuch$" in [text.get_text() for text in ax.texts]


def test_the_obstruction_alone_can_be_saved():
    with pytest.warns(toroidal.Note, match="cannot hold the positions"):
        result = toroidal.embed("K9", obstruction_only=True, output="part.edges")
    assert len(next(toroidal.read("part.edges")).edges) == len(result.obstruction) < 36


def test_all_embeddings_and_what_each_map_is():
    found = toroidal.genus("K5", non_orientable=True, all=True)
    assert [own["faces"] for own in found.embeddings] == [6, 6]
    assert sum(toroidal.genus("gp:40,1", distribution=True).distribution) == 2**80
    assert len(toroidal.draw("K5", surface="non-orientable", all=True)) == 2
    with pytest.warns(toroidal.Note, match="came with no map"):
        assert toroidal.info(nx.complete_graph(7), operation="dual").map["regular"] == "chiral"
    assert toroidal.info("kagome").net["plane_group"] == "p6mm"
    assert len(toroidal.draw("kagome", cells=(2, 3)).positions) == 18


def test_a_map_in_space_is_saved_and_checked(tmp_path):
    drawing = toroidal.draw("K8", surface="auto", three_d=True)
    assert len(json.loads(drawing.to_json())["space"]["paths"]) == 28
    drawing.save(tmp_path / "k8.ply")
    assert b"element face" in (tmp_path / "k8.ply").read_bytes()
    assert len(toroidal.check(drawing.to_json()).faults) == 0


def test_marks_names_and_sheets_are_as_in_the_command(command):
    flags = ["--highlight", "one=0,1,2", "--highlight", "two=cycle:0,3,5@teal", "--name", "0=$u_1$"]
    flags += ["--math", "--cell", "hexagon", "--shift", "0.1,0.2", "--type-size", "9", "--size=8cm"]
    assert command("draw", "K7", *flags, "-o", "command.svg").returncode == 0
    toroidal.draw("K7").save(
        "python.svg",
        highlight={"one": [0, 1, 2], "two": "cycle:0,3,5@teal"},
        name={0: "$u_1$"},
        math=True,
        cell="hexagon",
        shift=(0.1, 0.2),
        type_size=9,
        size="8cm",
    )
    assert Path("python.svg").read_text() == Path("command.svg").read_text()
    toroidal.draw("K7").save("paths.svg", highlight=[[0, 1], [2, 3, 4]])
    assert {"0,1", "2,3,4"} <= set(ElementTree.parse("paths.svg").getroot().itertext())
    toroidal.write(toroidal.draw("K5", all=True), "sheet.svg", sheet=3)
    assert "(6)" in Path("sheet.svg").read_text()
