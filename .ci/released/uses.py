"""Rust source that uses an API in every way that its documentation allows."""

import re
from collections.abc import Callable, Iterator
from functools import partial

from rustdoc import Api, Json, Printer, UnnamedError

# The compiler implements these, and stable Rust cannot name them.
UNSTABLE_TRAITS = {"Freeze", "UnsafeUnpin", "StructuralPartialEq", "TrivialClone"}

Use = Callable[[], str]


def is_exhaustive(item: Json) -> bool:
    return "non_exhaustive" not in item["attrs"]


def call(printer: Printer, path: str, function: Json, *scopes: Json) -> str:
    """A function with the same signature, which passes its arguments on."""
    parameters, conditions = printer.generics(*scopes, function["generics"])
    inputs = function["sig"]["inputs"]
    types = [printer.type(kind) for _, kind in inputs]
    if inputs and inputs[0][0] == "self" and types[0].startswith("&'_"):
        # What a method returns is borrowed from self.
        parameters.insert(0, "'this")
        types[0] = types[0].replace("'_", "'this", 1)
        printer = Printer(printer.api, printer.crate, printer.own, "'this")
    declared = ", ".join(f"a{index}: {kind}" for index, kind in enumerate(types))
    passed = ", ".join(f"a{index}" for index in range(len(types)))
    output = printer.type(function["sig"]["output"])
    head = f"{'const ' * function['header']['is_const']}fn f<{', '.join(parameters)}>({declared})"
    return f"{head} -> {output} {conditions} {{ {path}({passed}) }}"


def constant(printer: Printer, path: str, kind: Json) -> str:
    return f"fn f() {{ let _: {printer.type(kind)} = {path}; }}"


def implements(printer: Printer, block: Json) -> str:
    """A call that compiles only if the type has the trait, under the conditions of the release."""
    parameters, conditions = printer.generics(block["generics"])
    types = ", ".join(name for name in parameters if not name.startswith("'"))
    own = printer.own.replace("'_", "'any")
    head = f"<'any, {', '.join(parameters)}>(own: &{own}) {conditions}"
    demand = f"fn g{head} {own}: {printer.path(block['trait'])} {{}}"
    return f"{demand} fn f{head} {{ g::<{types}>(own) }}"


def fields(printer: Printer, item: Json) -> tuple[str, str]:
    """A pattern for a struct or a variant, and statements that pin the type of each field."""
    shape = (item["inner"].get("struct") or item["inner"]["variant"])["kind"]
    match shape:
        case {"plain": named} | {"struct": named}:
            keys = named["fields"] + [None] * named["has_stripped_fields"]
        case {"tuple": keys}:
            pass
        case _:
            keys = []
    names, pins = [], []
    for field in (printer.crate["index"][str(key)] for key in keys if key is not None):
        names.append(f"{field['name']}: x{field['name']}")
        try:
            pins.append(
                f"let _: &{printer.type(field['inner']['struct_field'])} = x{field['name']};"
            )
        except UnnamedError:
            continue
    names += [".."] * (None in keys or not is_exhaustive(item))
    return f"{{ {', '.join(names)} }}", " ".join(pins)


def takes_apart(printer: Printer, path: str, item: Json, definition: Json) -> str:
    """A match on a struct or an enum, with no wildcard that the release did not call for."""
    if "struct" in item["inner"]:
        cases = [(path, item)]
    else:
        variants = (printer.crate["index"][str(key)] for key in definition["variants"])
        cases = [(f"{path}::{variant['name']}", variant) for variant in variants]
    arms = ["{} {} => {{ {} }}".format(name, *fields(printer, case)) for name, case in cases]
    arms += ["_ => {}"] * ("enum" in item["inner"] and not is_exhaustive(item))
    parameters, _ = printer.generics(definition["generics"])
    generics = f"<{', '.join(parameters)}>"
    return f"fn f{generics}(own: &{path}{generics}) {{ match own {{ {' '.join(arms)} }} }}"


def implementation(printer: Printer, path: str, trait: Json) -> str:
    """A user's own type with the trait, which a new required method would break."""
    methods = []
    for method in (printer.crate["index"][str(key)] for key in trait["items"]):
        signature = method["inner"]["function"]["sig"]
        inputs = ", ".join(f"{name}: {printer.type(kind)}" for name, kind in signature["inputs"])
        output = printer.type(signature["output"])
        methods.append(f"fn {method['name']}({inputs}) -> {output} {{ loop {{}} }}")
    return f"#[derive(Clone, Copy)] struct Own; impl {path} for Own {{ {' '.join(methods)} }}"


def impl_block(api: Api, crate: Json, block: Json) -> Iterator[Use]:
    def printer() -> Printer:
        return Printer(api, crate, Printer(api, crate).type(block["for"]))

    def member(item: Json) -> str:
        path = f"<{printer().own}>::{item['name']}"
        if "function" in item["inner"]:
            return call(printer(), path, item["inner"]["function"], block["generics"])
        return constant(printer(), path, item["inner"]["assoc_const"]["type"])

    if block["trait"] is None:
        yield from (partial(member, crate["index"][str(key)]) for key in block["items"])
    elif not (block["is_negative"] or block["blanket_impl"]):
        if block["trait"]["path"].split("::")[-1] not in UNSTABLE_TRAITS:
            yield lambda: implements(printer(), block)


def uses_of(api: Api, path: str, crate: Json, item: Json) -> Iterator[Use]:
    printer = Printer(api, crate)
    match item["inner"]:
        case {"function": function}:
            yield partial(call, printer, path, function)
        case {"constant": value}:
            yield partial(constant, printer, path, value["type"])
        case {"type_alias": alias}:
            yield lambda: f"fn f(own: {path}) -> {printer.type(alias['type'])} {{ own }}"
        case {"trait": trait}:
            yield partial(implementation, printer, path, trait)
            for key in trait["implementations"]:
                yield from impl_block(api, crate, crate["index"][str(key)]["inner"]["impl"])
        case {"struct": definition} | {"enum": definition}:
            yield partial(takes_apart, printer, path, item, definition)
            for key in definition["impls"]:
                yield from impl_block(api, crate, crate["index"][str(key)]["inner"]["impl"])


def uses(api: Api) -> tuple[list[str], int]:
    """One line for each use, and the number of uses that cannot be written."""
    lines, unnamed = [f"use {path} as _;" for path, _, _ in api.paths], 0
    for path, crate, item in api.paths:
        for use in uses_of(api, path, crate, item) if api.names[id(item)] == path else []:
            try:
                lines.append(f"mod use{len(lines)} {{ {use()} }}")
            except UnnamedError:
                unnamed += 1
    return lines, unnamed


def examples(texts: list[str]) -> Iterator[str]:
    """Each Rust example of these pages, wrapped as rustdoc would wrap it."""
    blocks = re.findall(r"^```(\w*)\n(.*?)^```$", "\n".join(texts), re.MULTILINE | re.DOTALL)
    for index, (language, block) in enumerate(blocks):
        if language in ("", "rust", "no_run"):
            code = re.sub(r"^# ", "", block, flags=re.MULTILINE)
            if "fn main" not in code:
                output = "-> Result<(), impl std::fmt::Debug>" * code.rstrip().endswith("(())")
                code = f"fn main() {output} {{\n{code}}}"
            yield f"mod example{index} {{\n{code}\n}}"
