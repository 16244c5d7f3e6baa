"""The questions that can be asked about one graph, or about a stream of them."""

from __future__ import annotations

import itertools
import os
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, overload

from . import _groups, _inputs, _native, _options
from ._answers import Check, Drawing, Embedding, Genus, Spectrum, Upward, Xyz
from ._files import graphs_of
from ._given import Given
from ._messages import Meter, WrongKind, tell
from ._options import (
    CheckOptions,
    DrawOptions,
    EmbedOptions,
    GenusOptions,
    SpectrumOptions,
    UpwardOptions,
    XyzOptions,
)
from ._result import Result, save

if TYPE_CHECKING:
    from typing_extensions import Unpack

R = TypeVar("R", bound=Result)
F = TypeVar("F", bound=Callable[..., object])
# The result of each function that a census can ask.
RESULTS: dict[Callable[..., object], type[Result]] = {}
# A batch of a census grows until it takes so many seconds, or has so many graphs.
BATCH_TIME = 0.5
MOST_IN_BATCH = 4096


def question(kind: type[Result]) -> Callable[[F], F]:
    """Marks a function that gives this kind of result."""

    def marked(function: F) -> F:
        RESULTS[function] = kind
        return function

    return marked


def ask(kind: type[R], graph: object, keywords: Mapping[str, Any]) -> list[R]:
    options = _options.checked(keywords, _options.KEYWORDS[kind._command])
    graph = _groups.as_cayleypy_means(graph, kind._command, options)
    request, given = _options.request(kind._command, options), _inputs.given(graph, options)
    meter = Meter(options["progress"]) if options.get("progress") else None
    try:
        answered, failure = _native.answer(request, [given.source], meter)
    finally:
        if meter:
            meter.close()
    if failure:
        raise failure
    answers, notes = answered[0]
    tell(notes)
    results = [kind(answer, given.originals, options) for answer in answers]
    for path in _options.one_or_many(options.get("output") or ()):
        try:
            save(results, path, {})
        except (OSError, ValueError) as cause:
            # The answer may have taken long.
            cause.results = results  # type: ignore[union-attr]
            raise
    return results


@overload
def draw(
    graph: object, *, all: Literal[False] = False, **options: Unpack[DrawOptions]
) -> Drawing: ...
@overload
def draw(graph: object, *, all: Literal[True], **options: Unpack[DrawOptions]) -> list[Drawing]: ...
@question(Drawing)
def draw(
    graph: object, *, all: bool = False, **options: Unpack[DrawOptions]
) -> Drawing | list[Drawing]:
    """Draws a graph on the torus: certified free of crossings, or else as well as can be found.

    `surface="auto"` draws it on a surface of its own. `all=True` gives a list, with a drawing of
    each cellular torus embedding.

    >>> draw([(0, 1), (1, "x"), ("x", 0)]).positions.keys()
    dict_keys([0, 1, 'x'])
    """
    drawings = ask(Drawing, graph, {"all": all, **options})
    return drawings if all else drawings[0]


@question(Embedding)
def embed(graph: object, **options: Unpack[EmbedOptions]) -> Embedding:
    """Decides exactly whether a graph embeds on the torus.

    `all=True` lists every cellular embedding, and `obstruction=True` gives the proof of a no.

    >>> len(embed("K7").faces)
    14
    """
    return ask(Embedding, graph, options)[0]


@question(Genus)
def genus(graph: object, **options: Unpack[GenusOptions]) -> Genus:
    """Finds the least genus, or with `non_orientable=True` the least number of crosscaps.

    The search may take very long. With `time_limit` it ends with proved bounds.

    >>> genus("K8").genus
    2
    """
    return ask(Genus, graph, options)[0]


@question(Spectrum)
def spectrum(graph: object, k: int | None = None, **options: Unpack[SpectrumOptions]) -> Spectrum:
    """Finds the `k` lowest eigenpairs of the Laplacian, by default 10.

    `weights=True` uses the weights of the edges, and `weights="name"` those of another attribute.

    >>> spectrum("K4", k=2).eigenvalues.round(9).tolist()
    [0.0, 4.0]
    """
    return ask(Spectrum, graph, {"count": k, **options})[0]


@question(Xyz)
def xyz(graph: object, **options: Unpack[XyzOptions]) -> Xyz:
    """Finds a bendless orthogonal drawing of a cubic graph in space, or proves that there is none.

    >>> xyz("pappus", all=True).surfaces
    2
    """
    return ask(Xyz, graph, options)[0]


@question(Upward)
def upward(graph: object, **options: Unpack[UpwardOptions]) -> Upward:
    """Draws a digraph on the horizontal or the vertical torus so that every arc rises.

    Pairs are arcs. An undirected graph needs `directed=True`.

    >>> upward([("a", "b"), ("b", "a")]).verdict
    'not-upward'
    """
    return ask(Upward, graph, options)[0]


@question(Check)
def check(drawing: object, **options: Unpack[CheckOptions]) -> Check:
    """Tests a drawing anew: a result, a path, or its JSON as a text or a dict.

    >>> bool(check(draw("K7"))), bool(check(draw("K8")))
    (True, False)
    """
    return ask(Check, drawing, options)[0]


@overload
def census(graphs: Iterable[object] | _options.Path, **options: Any) -> Iterator[Embedding]: ...
@overload
def census(
    graphs: Iterable[object] | _options.Path, question: Callable[..., R], **options: Any
) -> Iterator[R]: ...
def census(
    graphs: Iterable[object] | _options.Path,
    question: Callable[..., Result] = embed,
    **options: Any,
) -> Iterator[Result]:
    """Asks one question about each graph of an iterable or a file, on all cores.

    The results come lazily and in order. `question` is a function such as `embed`, `draw` or
    `genus`, and the options are its own. A graph may also be a line of graph6.

    >>> [result.genus for result in census(["K4", "K5", "K8"], genus)]
    [0, 1, 2]
    """
    kind = next((own for function, own in RESULTS.items() if function is question), None)
    if kind is None:
        names = ", ".join(own._command for own in RESULTS.values())
        raise WrongKind(f"a census takes one of the functions {names}, and not {question!r}")
    command = kind._command
    options = _options.checked(options, _options.KEYWORDS[command] - {"output"})
    request = _options.request(command, options)
    if isinstance(graphs, str | bytes | os.PathLike):
        return answer_all(kind, request, read_all(graphs, request, options), options)
    if not isinstance(graphs, Iterable) or _inputs.has(graphs, "edges"):
        raise WrongKind("a census takes an iterable of graphs, or a path")
    if "shard" in options:
        raise WrongKind("shard is for a file; itertools.islice takes a share of an iterable")
    givens = (_inputs.given(graph, options) for graph in graphs)
    return answer_all(kind, request, givens, options)


def read_all(
    source: object, request: _native.Request, options: Mapping[str, Any]
) -> Iterator[Given]:
    given = _inputs.given(source, options)
    graphs = graphs_of(_native.Reader(given.source, request))
    return (Given(_native.Source.of_graph(graph, True), given.originals) for graph in graphs)


def answer_all(
    kind: type[Result],
    request: _native.Request,
    givens: Iterator[Given],
    options: Mapping[str, Any],
) -> Iterator[Result]:
    meter = Meter(options["progress"]) if options.get("progress") else None
    # It starts small, so that the first answers come at once.
    size = least = 2 * (os.cpu_count() or 1)
    done = 0
    try:
        while True:
            start, batch = time.monotonic(), list[Given]()
            unread: Exception | None = None
            try:
                for given in itertools.islice(givens, size):
                    batch.append(given)
            except Exception as cause:
                # The graphs before it are still answered.
                unread = cause
            answered, failure = _native.answer(request, [given.source for given in batch], meter)
            is_quick = time.monotonic() - start < BATCH_TIME
            for given, (answers, notes) in zip(batch, answered, strict=False):
                tell(notes)
                yield from (kind(answer, given.originals, options) for answer in answers)
            done += len(answered)
            if meter:
                meter.graphs = done
                meter("working", None, None)
            if error := failure or unread:
                if type(error) in (ValueError, WrongKind):
                    raise type(error)(f"graph {done + 1}: {error}") from error
                raise error
            if len(batch) < size:
                return
            size = min(2 * size, MOST_IN_BATCH) if is_quick else max(size // 2, least)
    finally:
        if meter:
            meter.close()
