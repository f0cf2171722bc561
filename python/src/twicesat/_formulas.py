"""Files and clauses as the program takes them, and its answers in the caller's terms."""

import array
import os
import re
import shutil
import tempfile
import weakref
from collections.abc import Hashable, Iterable, Mapping
from typing import IO, Any

from ._results import InputError, Json
from ._values import elements, integer, spell_number, truth, unexpected

Assumptions = str | Iterable[Hashable] | Mapping[Any, bool] | None
Sample = list[Any] | dict[str | int, bool]

_IF_EDGES = "if these are edges, pass networkx.Graph(edges)"


def _quote(name: object) -> str:
    """Quote a name as Go does, so that it stays text whatever it holds."""
    escaped = (char if char.isprintable() and char not in '"\\' else f"\\U{ord(char):08x}" for char in str(name))
    return '"' + "".join(escaped) + '"'


class Input:
    """What is to be counted. A subclass takes from the flags those that it deals with itself."""

    operand = "-"
    data = b""  # for standard input

    def __init__(self, flags: dict[str, Any]) -> None:
        self.flags = flags
        self.covers = str(flags.get("problem")) == "edge-covers"
        self.warnings: list[str] = []
        self.folders: list[str] = []

    def copy(self, file: IO[Any], name: str) -> str:
        """Return the path of a copy of an open file. It lasts as long as this input, and messages call it name."""
        try:
            folder = tempfile.mkdtemp() + os.sep
            weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
            with open(folder + name, "wb") as copy:
                contents = file.read()
                copy.write(contents.encode(errors="surrogateescape") if isinstance(contents, str) else contents)
        except (OSError, ValueError, EOFError) as error:
            raise InputError(f"cannot copy {name}: {error}") from error
        self.folders.append(folder)
        return copy.name

    def words(self, assumptions: Assumptions) -> list[str]:
        """Spell assumptions in the syntax of --assume."""
        if isinstance(assumptions, str):
            return [" ".join(assumptions.splitlines())]
        if isinstance(assumptions, Mapping):
            return [self.word(subject, truth(holds, subject)) for subject, holds in assumptions.items()]
        return [self.word(subject, True) for subject in elements(assumptions, "a list or a dict of assumptions")]

    def word(self, subject: Any, holds: bool) -> str:
        """Spell that a literal, a named variable or an edge of a file holds, or does not."""
        sign = "" if holds else "!"
        if isinstance(subject, str):
            return sign + _quote(subject)
        wanted = "a literal, a name or an edge to assume"
        if isinstance(subject, Iterable) and len(ends := list(elements(subject, wanted))) == 2:
            link = "-" if self.covers else ">"
            return sign + _quote(ends[0]) + link + _quote(ends[1])
        literal = integer(subject, wanted)
        if literal == 0:
            raise unexpected(wanted, subject)
        return spell_number(literal if holds else -literal)

    def sample(self, answer: Json) -> Sample:
        if "edges" in answer:
            return [tuple(edge) for edge in answer["edges"]]
        literals: list[int] = answer["literals"]
        if not self.flags.get("names"):
            return literals
        names = answer.get("names", [None] * len(literals))
        return {name or abs(literal): literal > 0 for name, literal in zip(names, literals)}

    def keys(self, rows: list[Json]) -> list[Hashable]:
        """Return what each row of marginals is about."""
        if not rows or "variable" in rows[0]:
            return [row.get("name", row["variable"]) for row in rows]
        edges = [tuple(row["edge"]) for row in rows]
        if not self.flags.get("multigraph"):
            return list(edges)
        keys: list[Hashable] = []
        listings: dict[frozenset[str], int] = {}
        for edge in edges:
            earlier = listings.get(frozenset(edge), 0)
            keys.append((*edge, earlier))
            listings[frozenset(edge)] = earlier + 1
        return keys

    def reword(self, message: str) -> str:
        """Put a message of the program in the caller's terms."""
        for folder in self.folders:
            message = message.replace(folder, "")
        return message


class File(Input):
    def __init__(self, source: Any, flags: dict[str, Any]) -> None:
        super().__init__(flags)
        if isinstance(source, (str, bytes, os.PathLike)):
            name = os.fsdecode(source)
            self.operand = os.path.join(os.curdir, name) if name == "-" else name
        else:  # it is open, and its extension may tell the format
            path = getattr(source, "name", None)
            name = os.path.basename(os.fsdecode(path)) if isinstance(path, (str, bytes, os.PathLike)) else ""
            self.operand = self.copy(source, name or "file")


class Clauses(Input):
    def __init__(self, source: Any, flags: dict[str, Any]) -> None:
        super().__init__(flags)
        clauses = list(elements(source, "a path, an open file, a list of clauses or a NetworkX graph"))
        literals = _flatten(clauses)
        could_be_edges = clauses and min(literals) >= 0 and literals[2::3].tolist() == [0] * len(clauses)
        if could_be_edges and "problem" in flags:
            raise InputError(f"problem is for a graph, and a list of pairs is read as clauses; {_IF_EDGES}")
        if could_be_edges and "format" not in flags and not isinstance(clauses[0], list):
            self.warnings.append(f'the pairs are read as clauses, which format="cnf" confirms; {_IF_EDGES}')
        form = str(flags.setdefault("format", "cnf"))
        if form not in ("cnf", "dnf"):
            raise InputError(f"the format of lists of literals is cnf or dnf, not {form!r}")
        if hasattr(source, "atoms") and not hasattr(source, "nv"):
            # A Formula of PySAT, which shares its numbering with all others. The atoms of a CNF in it are numbers.
            flags.setdefault("show", [getattr(atom, "name", atom) for atom in source.atoms()])
        lines = _comments(source, flags)
        weights = flags.pop("weights", {})
        if not isinstance(weights, Mapping):
            raise unexpected("a dict from literals to numbers for weights", weights)
        weighted = {integer(literal, "a literal in weights"): spell_number(weights[literal]) for literal in weights}
        shown = [integer(v, "a variable in show") for v in elements(flags.get("show", ()), "a list for show")]
        declared = integer(flags.pop("variables", getattr(source, "nv", 0)), "a number of variables")
        if literals.count(0) != len(clauses) or 0 in shown:
            raise InputError(f"0 is not a literal: variables count from 1, and a clause has no closing 0; {_IF_EDGES}")

        extremes = [max(literals, default=0), min(literals, default=0), *shown, *weighted]
        variables = max(declared, max(abs(literal) for literal in extremes))
        body = b"%d " * len(literals) % tuple(literals)
        lines += [f"c p weight {literal} {weight} 0" for literal, weight in weighted.items()]
        if flags.pop("show", None) is not None:
            lines.append(" ".join(["c p show", *map(str, shown), "0"]))
        header = f"p {form} {variables} {len(clauses)}\n".encode()
        self.data = header + body.replace(b" 0 ", b" 0\n") + "\n".join(["", *lines, ""]).encode(errors="replace")


def _flatten(clauses: list[Any]) -> "array.array[int]":
    """Return the literals with a 0 after each clause."""
    literals: list[Any] = []
    for clause in clauses:
        literals.extend(clause if type(clause) in (list, tuple) else elements(clause, "a clause such as [1, -2]"))
        literals.append(0)
    for example in dict(zip(map(type, literals), literals)).values():  # one of each type is enough
        integer(example, "a literal such as 1 or -2")
    try:
        return array.array("i", literals)
    except OverflowError:
        raise InputError("a literal is past the limit on variables") from None


def _comments(source: object, flags: dict[str, Any]) -> list[str]:
    """Return the comments of PySAT's CNF. A keyword replaces its own kind, and the type that could overrule it."""
    lines = "\n".join(map(str, getattr(source, "comments", ()))).splitlines()
    kinds = {"show": r"c\s+(t|ind|p\s+show)\s", "weights": r"(c\s+(t|weights|p\s+weight)|w)\s"}
    for keyword in kinds.keys() & flags:
        lines = [line for line in lines if not re.match(kinds[keyword], line)]
    return [line if line.startswith(("c", "w ")) else "c " + line for line in lines]
