"""Fails if the modules of some crate import each other in a circle.

Modules that stand side by side are compared, each with all that is below it. A module and its own
parts may name each other: the parts implement methods of its types.
"""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

Module = tuple[str, ...]
ROOT = Path(__file__).resolve().parents[1]
USE = re.compile(r"^\s*(?:pub(?:\([\w ]+\))? )?use ([^;]+);", re.M)


def expanded(tree: str) -> Iterator[str]:
    """The paths in what follows `use`, such as `a::{b, c::{d, e}}`."""
    group = re.fullmatch(r"([\w:]*)\{(.*)\}", tree.strip(), re.S)
    if not group:
        yield tree.strip()
        return
    depth = start = 0
    for end, letter in enumerate(group[2] + ","):
        depth += (letter == "{") - (letter == "}")
        if letter == "," and depth == 0:
            part, start = group[2][start:end], end + 1
            yield from (group[1] + path for path in expanded(part) if path)


class Crate:
    def __init__(self, source: Path) -> None:
        self.texts: dict[Module, str] = {}
        for file in source.rglob("*.rs"):
            parts = file.relative_to(source).with_suffix("").parts
            if "tests" not in parts and parts != ("main",):
                code = re.sub(r"//.*", "", file.read_text())
                module = parts[:-1] if parts[-1] in ("mod", "lib") else parts
                self.texts[module] = re.split(r"#\[cfg\(test\)\]\s*mod \w+ \{", code)[0]
        self.imports = {
            module: [path for tree in USE.findall(text) for path in expanded(tree)]
            for module, text in self.texts.items()
        }

    def home(self, module: Module, path: str, seen: tuple[object, ...] = ()) -> Module | None:
        """The module that defines what `path` names within `module`; None for another crate."""
        parts = path.split(" as ")[0].split("::")
        if parts[0] == "crate":
            module, parts = (), parts[1:]
        elif parts[0] != "super" and (*module, parts[0]) not in self.texts:
            return None
        while parts and (parts[0] == "super" or (*module, parts[0]) in self.texts):
            name = parts.pop(0)
            module = module[:-1] if name == "super" else (*module, name)
        # Names that are passed on may lead back to where the search has been.
        others = self.imports[module] if parts and (module, parts[0]) not in seen else []
        seen = (*seen, (module, *parts[:1]))
        for other in others:
            if re.split(r"::| as ", other)[-1] == parts[0]:
                return self.home(module, other, seen)
            if other.endswith("::*") and (inner := self.home(module, other[:-3], seen)):
                # The name may come with all of that module's.
                if any(own.endswith(f"::{parts[0]}") for own in self.imports[inner]):
                    return self.home(module, other[:-1] + parts[0], seen)
        return module

    def circle(self) -> list[str]:
        needs: dict[str, set[str]] = defaultdict(set)
        for module, text in self.texts.items():
            inline = re.findall(r"\b(?:crate|super)(?:::\w+)+", USE.sub("", text))
            homes = (self.home(module, path) for path in self.imports[module] + inline)
            for home in filter(None, homes):
                pairs = enumerate(zip(module, home, strict=False), 1)
                if fork := next((depth for depth, (one, other) in pairs if one != other), None):
                    needs["/".join(module[:fork])].add("/".join(home[:fork]))
        try:
            TopologicalSorter(needs).prepare()
        except CycleError as error:
            return list(reversed(error.args[1]))
        return []


if __name__ == "__main__":
    circles = {own.parent.name: Crate(own).circle() for own in sorted(ROOT.glob("crates/*/src"))}
    for name, circle in circles.items():
        if circle:
            print(f"a circle of imports in {name}: {' -> '.join(circle)}")
    sys.exit(any(circles.values()))
