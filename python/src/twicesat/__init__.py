"""Count and sample the solutions of formulas, and the sink-free orientations and edge covers of graphs.

Each function takes a path, an open file, clauses or a NetworkX graph, and runs the twicesat
program on it. Keywords are the program's flags, with _ for -: see "twicesat count --help".
"""

import importlib.metadata
import io
import math
import numbers
import os
from collections.abc import Generator, Hashable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import IO, Any, overload

from . import _program
from ._formulas import Assumptions, Clauses, File, Input, Sample
from ._graphs import Graph, NetworkXGraph
from ._results import (
    Count, Error, InputError, InputWarning, Json, Marginal, Refused, Timeout, Unsatisfiable, logarithm, read_count,
)
from ._values import elements, integer, spell_number, truth, unexpected

__all__ = [
    "count", "sample", "solutions", "marginals", "Count", "Marginal",
    "Error", "InputError", "Refused", "Timeout", "Unsatisfiable", "InputWarning",
]
__version__ = importlib.metadata.version("twicesat")

Source = str | os.PathLike[str] | IO[Any] | Iterable[Iterable[int]] | NetworkXGraph
Number = int | float | Fraction | Decimal
Flag = bool | str | Number | Iterable[int | str] | Mapping[int, Number] | None


@overload
def count(source: Source, *, assume: Assumptions = None, assume_each: None = None, **flags: Flag) -> Count: ...


@overload
def count(
    source: Source, *, assume: Assumptions = None, assume_each: Iterable[Assumptions], **flags: Flag,
) -> Generator[Count, None, None]: ...


def count(
    source: Source, *, assume: Assumptions = None, assume_each: Iterable[Assumptions] | None = None, **flags: Flag,
) -> Count | Generator[Count, None, None]:
    """Count the solutions: exactly if that is cheap, and otherwise within a factor 1+eps, except with chance delta.

    With assume_each, return an iterator with a count for each of its sets of assumptions, in order.
    """
    given = _input(source, flags)
    if assume_each is None:
        [only] = _counts(given, _run("count", given, assume))
        return only
    if isinstance(assume_each, (io.BufferedIOBase, io.RawIOBase)):
        assume_each = map(os.fsdecode, assume_each)
    sets = elements(assume_each, "an open file or a list such as [[1, -2], [3]] for assume_each")
    lines = [" ".join(given.words(assumptions)) + "\n" for assumptions in sets]
    given.flags["assume_each"] = given.copy(io.StringIO("".join(lines)), "assume_each")
    return _counts(given, _run("count", given, assume, len(lines)) if lines else [])


def sample(source: Source, n: int = 1, *, assume: Assumptions = None, **flags: Flag) -> Generator[Sample, None, None]:
    """Yield n independent solutions, exactly uniform or in proportion to their weights.

    Each is a list: of literals, of the edges as they point, or of the edges in the cover.
    With names, that of a formula is a dict from each variable to its value.
    """
    given = _input(source, {"samples": n, **flags})
    answers = _run("sample", given, assume, integer(given.flags.get("samples", 1), "a number of samples"))
    return (given.sample(answer) for answer in answers)


def solutions(
    source: Source, limit: int | None = None, *, assume: Assumptions = None, **flags: Flag,
) -> Generator[Sample, None, None]:
    """Yield every solution once, or the first limit of them, in the form of samples. None weighs 0."""
    if limit is not None:  # quiet spares the search for one more
        flags = {"limit": integer(limit, "a number of solutions"), "quiet": True, **flags}
    given = _input(source, flags)
    return (given.sample(answer) for answer in _run("list", given, assume, 0))


def marginals(source: Source, *, assume: Assumptions = None, **flags: Flag) -> dict[Hashable, Marginal]:
    """Return the chance that each variable is true, or that each edge points as it is written or is in the cover."""
    given = _input(source, flags)
    chances = None
    try:
        for answer in _run("marginals", given, assume):
            rows = answer["marginals"]
            values = [Marginal(float(row["chance"]), float(row["low"]), float(row["high"])) for row in rows]
            chances = dict(zip(given.keys(rows), values))
    except Timeout as timeout:
        timeout.marginals = chances
        raise
    assert chances is not None
    return chances


def _counts(given: Input, answers: Iterable[Json]) -> Generator[Count, None, None]:
    exact: Json | None = None
    so_far: Json | None = None
    try:
        for answer in answers:
            if "total" in answer:
                exact = answer
            elif answer["status"] == "UNKNOWN":
                so_far = answer
            else:
                answer["notes"] = [given.reword(note) for note in answer.get("notes", [])]
                yield read_count(answer, exact)
                exact = None
    except Timeout as timeout:
        if so_far is not None:
            timeout.log10_lower = logarithm(so_far["log10_lower"], -math.inf)
            timeout.log10_upper = logarithm(so_far["log10_upper"], math.inf)
            timeout.sign_unknown = so_far.get("sign_unknown", False)
        raise


def _input(source: Source, flags: Mapping[str, Flag]) -> Input:
    chosen: dict[str, Any] = {name.replace("-", "_"): value for name, value in flags.items() if value is not None}
    for switch in {"names", "multigraph", "merge_opposite", "skip_trees"} & chosen.keys():  # which are read here too
        chosen[switch] = truth(chosen[switch], switch)
    if isinstance(source, NetworkXGraph):
        return Graph(source, chosen)
    if hasattr(source, "to_networkx"):
        raise unexpected("a graph of NetworkX, which to_networkx() makes", source)
    if isinstance(source, (str, bytes, os.PathLike)) or hasattr(source, "read"):
        return File(source, chosen)
    if type(source).__module__.startswith("networkx."):
        raise InputError("pass the graph itself; a view of its edges would be read as clauses")
    return Clauses(source, chosen)


def _run(command: str, given: Input, assume: Assumptions, expected: int = 1) -> Generator[Json, None, None]:
    arguments = [command]
    if assume is not None:  # which the program expects in a file
        arguments.append("--assume=" + given.copy(io.StringIO(" ".join(given.words(assume))), "assume"))
    for name, value in given.flags.items():
        if name in ("json", "output", "help", "h"):
            raise InputError(f"{name} is a flag of the command alone; here answers are Python objects")
        if name == "header" and not isinstance(value, bool):  # to pandas, 0 means that there is one
            raise unexpected("True or False for header", value)
        if name == "header" and value is False:
            name, value = "no_header", True
        if name == "show":  # in a file too
            words = given.words(value if isinstance(value, str) else elements(value, "a list for show"))
            value = given.copy(io.StringIO(" ".join(words)), "show")
        arguments.append(f"--{name.replace('_', '-')}={_spell(name, value)}")
    return _program.run([*arguments, "--json", "--", given.operand], given, expected)


def _spell(name: str, value: object) -> str:
    if isinstance(value, (tuple, list)):
        return ",".join(map(str, value))
    if isinstance(value, Fraction):
        return spell_number(value if name == "probability" else float(value))
    if isinstance(value, (str, numbers.Number)) or str(value) in ("True", "False"):  # NumPy's bool is no Number
        return str(value)
    raise unexpected(f"a string, a number or a bool for {name}", value)
