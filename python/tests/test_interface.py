"""The calls give what the command gives, and refuse what it refuses."""

import doctest
import json
import re
from pathlib import Path

import nbclient
import nbformat
import networkx as nx
import pytest

import toroidal
from toroidal import _files, _growth, _info, _options, _questions

DOCS = Path(__file__).resolve().parents[2] / "docs"
CASES = [
    ("draw", "heawood", {}, ""),
    ("draw", "K8", {"prefer": "distances", "seed": 3}, "--prefer distances --seed 3"),
    ("draw", "K8", {"surface": "auto"}, "--surface auto"),
    ("draw", "S5", {"surface": "auto", "radius": 2}, "--surface auto --radius 2"),
    ("draw", "S4", {"cosets": "b", "words": True}, "--cosets b --words"),
    ("draw", "K5", {"automorphism": "(0,1,2,3,4)"}, "--automorphism (0,1,2,3,4)"),
    ("embed", "K8", {"obstruction": True}, "--obstruction"),
    ("embed", "K5", {"all": True}, "--all"),
    ("genus", "K6", {"non_orientable": True}, "--non-orientable"),
    ("info", "heawood", {}, ""),
    ("growth", "lrx:5", {"orbit": [0, 0, 1, 1, 2], "radius": 3}, "--orbit 0,0,1,1,2 --radius 3"),
    ("word", "lrx:6", {"element": [3, 1, 2, 4, 6, 5]}, "[3,1,2,4,6,5]"),
    ("draw", "pancake:14", {"cosets": "auto"}, "--cosets auto"),
    ("spectrum", "dyck", {"k": 7, "normalized": True}, "-k 7 --normalised"),
    ("xyz", "cube", {"optimise": "volume", "sum": "cube"}, "--optimise volume --sum cube"),
    ("upward", "cube", {"directed": True, "torus": "vertical"}, "--directed --torus vertical"),
]


@pytest.mark.parametrize(("call", "name", "options", "flags"), CASES)
def test_a_result_is_that_of_the_command(command, call, name, options, flags):
    result = getattr(toroidal, call)(name, **options)
    printed = command(call, name, "--json", *flags.split()).stdout
    assert result.to_json() == printed
    assert all(hasattr(result, field) for field in json.loads(printed))
    # Without a file, upward may prove a yes and not draw it.
    drawn = ["-o", "a.json"] if call == "upward" else []
    assert str(result) in command(call, name, *flags.split(), *drawn).stdout
    assert len(repr(result)) < 80


@pytest.mark.parametrize("call", _options.KEYWORDS)
def test_the_keywords_are_the_flags(command, call):
    text = command(call, "--help").stdout.split("Examples:")[0]
    flags = re.findall(r"^ +(?:-\w, )?--([\w-]+)", text, re.M) + re.findall(
        r"alias.*--([\w-]+)", text
    )
    names = {flag.replace("-", "_").replace("3d", "three_d") for flag in flags}
    only_of_command = {"help", "json", "keep", "to", "animate", "frames", "fps", "output"}
    names |= {"element"} if call == "word" else set()
    assert names - only_of_command == _options.KEYWORDS[call] - _options.NO_FLAGS


@pytest.mark.parametrize(
    ("call", "name", "options", "flags"),
    [
        ("draw", "heawod", {}, ""),
        ("draw", "missing.g6", {}, ""),
        ("draw", "K5", {"method": "spectrl"}, "--method spectrl"),
        ("draw", "K5", {"radius": 2}, "--radius 2"),
        ("embed", "K5", {"time_limit": -1}, "--time-limit=-1"),
        ("embed", "K50", {"max_size": 10}, "--max-size 10"),
        ("spectrum", "K5", {"weights": True}, "--weights"),
        ("upward", "K5", {}, ""),
    ],
)
def test_bad_input_raises_the_message_of_the_command(command, call, name, options, flags):
    with pytest.raises(ValueError) as caught:
        getattr(toroidal, call)(name, **options)
    refused = command(call, name, *flags.split())
    assert refused.returncode in (1, 2)
    assert " ".join(str(caught.value).split()) in " ".join(refused.stderr.split())


def test_an_unknown_keyword_gets_the_nearest():
    with pytest.raises(TypeError, match="did you mean time_limit"):
        toroidal.embed("K5", timelimit=1)


def test_the_atlas_agrees_with_networkx_and_the_checker(faults):
    atlas = nx.graph_atlas_g()
    drawings = list(toroidal.census(atlas, toroidal.draw))
    assert len(drawings) == 1253
    for graph, drawing in zip(atlas, drawings, strict=True):
        is_planar = nx.check_planarity(graph)[0]
        assert (
            drawing.verdict
            == toroidal.embed(graph).verdict
            == ("planar" if is_planar else "toroidal")
        )
        assert faults(json.loads(drawing.to_json())) == []


def test_info_agrees_with_networkx_on_the_atlas():
    atlas = nx.graph_atlas_g()[1:]
    for graph, info in zip(atlas, toroidal.census(atlas, toroidal.info), strict=True):
        assert (info.vertices, info.edges) == (len(graph), graph.size())
        assert info.components == nx.number_connected_components(graph)
        assert info.bipartite == nx.is_bipartite(graph)
        assert (info.girth or float("inf")) == nx.girth(graph)
        assert info.diameter == (nx.diameter(graph) if nx.is_connected(graph) else None)


@pytest.mark.parametrize("module", [toroidal, _questions, _files, _info, _growth])
def test_the_docstrings_run(module):
    failed, tried = doctest.testmod(module, extraglobs=vars(toroidal))
    assert tried and not failed


@pytest.mark.parametrize("page", ["python.md", "../README.md"])
def test_the_examples_of_the_manual_run(page):
    blocks = re.findall(r"```python\n(.*?)```", (DOCS / page).read_text(), re.S)
    exec("\n".join(blocks), {})
    assert Path("heawood.svg").read_text().startswith("<svg")


def test_the_notebook_runs_and_shows_its_pictures(monkeypatch):
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook = nbformat.read(DOCS / "examples.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, kernel_name="python3").execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    kinds = [kind for output in outputs for kind in output.get("data", {})]
    assert kinds.count("image/svg+xml") == 3 and "image/png" in kinds
