"""Reads rustdoc's JSON: the public paths of some crates, and their types as Rust source."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Json = Any


class UnnamedError(Exception):
    """A type has no path by which a user could write it."""


class Api:
    def __init__(self, files: list[Path]) -> None:
        self.crates = {file.stem: json.loads(file.read_text()) for file in files}
        # Each item by the path of its definition, which is how other crates refer to it.
        self.items = {
            (summary["kind"], *summary["path"]): (crate, crate["index"][key])
            for crate in self.crates.values()
            for key, summary in crate["paths"].items()
            if summary["crate_id"] == 0 and key in crate["index"]
        }
        self.paths = [
            found
            for name, crate in self.crates.items()
            for found in self.walk(name, crate, crate["index"][str(crate["root"])])
        ]
        # One public path for each item.
        self.names = {id(item): path for path, _, item in self.paths}

    def find(self, crate: Json, key: int) -> tuple[Json, Json] | None:
        if str(key) in crate["index"]:
            return crate, crate["index"][str(key)]
        summary = crate["paths"].get(str(key))
        return summary and self.items.get((summary["kind"], *summary["path"]))

    def walk(self, prefix: str, crate: Json, module: Json) -> Iterator[tuple[str, Json, Json]]:
        for key in module["inner"]["module"]["items"]:
            item = crate["index"][str(key)]
            use = item["inner"].get("use")
            if found := self.find(crate, use["id"] if use else key):
                path = f"{prefix}::{(use or item)['name']}"
                yield path, *found
                if "module" in found[1]["inner"]:
                    yield from self.walk(path, *found)

    def docs(self) -> list[str]:
        items = (item for crate in self.crates.values() for item in crate["index"].values())
        return [item["docs"] for item in items if item["docs"] and item["crate_id"] == 0]


class Printer:
    """Writes the types of one crate, with `own` for `Self` and `elided` for lifetimes left out."""

    def __init__(self, api: Api, crate: Json, own: str = "Self", elided: str = "'_") -> None:
        self.api, self.crate, self.own, self.elided = api, crate, own, elided

    def lifetime(self, name: str | None) -> str:
        return self.elided if name is None or name == "'_" else name

    def path(self, path: Json) -> str:
        found = self.api.find(self.crate, path["id"])
        if found and id(found[1]) in self.api.names:
            return self.api.names[id(found[1])] + self.arguments(path["args"])
        parts = self.crate["paths"].get(str(path["id"]), {"path": [""]})["path"]
        if parts[0] not in ("core", "alloc", "std"):
            raise UnnamedError
        # The standard library defines its items in private modules, below the public one.
        modules = parts[1:3] if "atomic" in parts else parts[1:2]
        return "::".join(["std", *modules, parts[-1]]) + self.arguments(path["args"])

    def arguments(self, arguments: Json) -> str:
        match arguments:
            case {"parenthesized": {"inputs": inputs, "output": output}}:
                return f"({self.types(inputs)}) -> {self.type(output)}"
            case {"angle_bracketed": {"args": given, "constraints": constraints}}:
                words = [
                    self.lifetime(one["lifetime"]) if "lifetime" in one else self.type(one["type"])
                    for one in given
                ]
                for constraint in constraints:
                    value = self.type(constraint["binding"]["equality"]["type"])
                    words.append(f"{constraint['name']} = {value}")
                return f"<{', '.join(words)}>" if words else ""
        return ""

    def bounds(self, bounds: list[Json]) -> str:
        words = []
        for bound in bounds:
            match bound:
                case {"trait_bound": {"trait": trait, "modifier": modifier}}:
                    words.append("?" * (modifier == "maybe") + self.path(trait))
                case {"outlives": lifetime}:
                    words.append(self.lifetime(lifetime))
                case {"use": captured}:
                    names = (name for one in captured for name in one.values())
                    words.append(f"use<{', '.join(names)}>")
        return " + ".join(words)

    def types(self, types: list[Json]) -> str:
        return "".join(f"{self.type(one)}, " for one in types)

    def type(self, node: Json) -> str:
        match node:
            case None:
                return "()"
            case {"generic": "Self"}:
                return self.own
            case {"primitive": name} | {"generic": name}:
                return str(name)
            case {"resolved_path": path}:
                return self.path(path)
            case {"tuple": members}:
                return f"({self.types(members)})"
            case {"slice": member}:
                return f"[{self.type(member)}]"
            case {"array": {"type": member, "len": length}}:
                return f"[{self.type(member)}; {length}]"
            case {"borrowed_ref": {"lifetime": lifetime, "is_mutable": mutable, "type": target}}:
                return f"&{self.lifetime(lifetime)} {'mut ' * mutable}({self.type(target)})"
            case {"impl_trait": bounds}:
                return f"impl {self.bounds(bounds)}"
        raise UnnamedError

    def generics(self, *scopes: Json) -> tuple[list[str], str]:
        """The parameters of these scopes, lifetimes first, and the conditions on them."""
        parameters, conditions = [], []
        for scope in scopes:
            for parameter in scope["params"]:
                kind = parameter["kind"].get("type", {})
                if not kind.get("is_synthetic"):
                    parameters.append(parameter["name"])
                    conditions.append(f"{parameter['name']}: {self.bounds(kind.get('bounds', []))}")
            for predicate in scope["where_predicates"]:
                bound = predicate["bound_predicate"]
                conditions.append(f"{self.type(bound['type'])}: {self.bounds(bound['bounds'])}")
        parameters.sort(key=lambda name: not name.startswith("'"))
        return parameters, "where " + "".join(f"{condition}, " for condition in conditions)
