"""What a release offered is still there. Its list is never written anew."""

import ast
import doctest
import inspect
import pickle
import re
import subprocess
from pathlib import Path

import pytest

import toroidal
from toroidal import _options

HERE = Path(__file__).resolve().parent
RECORDS = sorted((HERE / "released").iterdir())


def offered():
    """A line for each name, attribute, parameter in its place, and keyword."""
    for name in toroidal.__all__:
        thing = getattr(toroidal, name)
        yield name
        members = inspect.getmembers(thing) if inspect.isclass(thing) else []
        public = [(f"{name}.{own}", member) for own, member in members if own[0] != "_"]
        yield from (path for path, member in public if not inspect.ismethoddescriptor(member))
        for path, member in [(name, thing), *public]:
            if inspect.isfunction(member):
                for place, own in enumerate(inspect.signature(member).parameters.values()):
                    is_placed = own.kind is own.POSITIONAL_OR_KEYWORD
                    yield f"{path}({own.name}{f' at {place}' if is_placed else ''})"
    for command, keywords in _options.KEYWORDS.items():
        yield from (f"{command}({keyword}=)" for keyword in sorted(keywords))


@pytest.mark.parametrize("record", RECORDS)
def test_every_released_name_is_still_offered(record):
    released = set(record.read_text().splitlines())
    assert len(released) > 300 and not released - set(offered())


def released_text(commit, path):
    shown = subprocess.run(
        ["git", "show", f"{commit}:{path}"], cwd=HERE, capture_output=True, text=True, check=False
    )
    if shown.returncode != 0:
        pytest.skip(f"the history lacks the release {commit}")
    return shown.stdout


@pytest.mark.parametrize("record", RECORDS)
def test_the_examples_of_a_release_still_run(record):
    for page in ["README.md", "docs/python.md"]:
        blocks = re.findall(r"```python\n(.*?)```", released_text(record.stem, page), re.S)
        assert blocks
        exec("\n".join(blocks), {})
    runner = doctest.DocTestRunner()
    for module in ["__init__", "_questions", "_files"]:
        tree = ast.parse(released_text(record.stem, f"python/toroidal/{module}.py"))
        for node in [tree, *(own for own in tree.body if isinstance(own, ast.FunctionDef))]:
            text = ast.get_docstring(node) or ""
            runner.run(doctest.DocTestParser().get_doctest(text, vars(toroidal), module, None, 0))
    assert runner.tries >= 10 and not runner.failures


def test_pickles_of_version_1_still_open():
    results = pickle.loads((HERE / "saved" / "results.v1.pickle").read_bytes())
    assert [type(own).__name__ for own in results] == [
        *("Drawing", "Drawing", "Embedding", "Genus", "Xyz", "Upward", "Spectrum", "Check", "Graph")
    ]
    assert results[0].nodes[0] == ("v", 0) and toroidal.check(results[0])
    assert results[6].eigenvalues.round(9).tolist() == [0, 4]
    for number, result in enumerate(results[:6]):
        result.save(f"{number}.svg")
        assert Path(f"{number}.svg").read_text().startswith("<svg")
