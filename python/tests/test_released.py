"""What a release offered is still there. Its list is never written anew."""

import inspect
from pathlib import Path

import pytest

import toroidal
from toroidal import _options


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


@pytest.mark.parametrize("record", sorted((Path(__file__).parent / "released").iterdir()))
def test_every_released_name_is_still_offered(record):
    released = set(record.read_text().splitlines())
    assert len(released) > 300 and not released - set(offered())
