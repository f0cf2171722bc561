"""The values that callers hold are read as they are meant, or refused by name."""

import gzip
import io
import tempfile
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import twicesat

FORMULA = "p cnf 2 1\n1 2 0\n"


def test_open_files(tmp_path: Path) -> None:
    path = tmp_path / "formula.cnf.gz"
    path.write_bytes(gzip.compress(FORMULA.encode()))
    for file in [open(path, "rb"), gzip.open(path), gzip.open(path, "rt"), io.StringIO(FORMULA)]:
        with file:
            assert twicesat.count(file).exact == 3
        with pytest.raises(twicesat.InputError, match="closed file"):
            twicesat.count(file)
    for sets in [io.StringIO("1\n-1\n"), io.BytesIO(b"1\n-1\n")]:
        assert [result.exact for result in twicesat.count(io.StringIO(FORMULA), assume_each=sets)] == [2, 1]


def test_an_open_file_is_read_as_its_path_is(tmp_path: Path) -> None:
    path = tmp_path / "star.adjlist"
    path.write_text("a b c\nb\nc\n")
    with open(path) as file:
        assert list(twicesat.sample(file, problem="edge-covers", assume=[("a", "b")])) == [[("a", "b"), ("a", "c")]]
    with open(bytes(path)) as file:
        assert twicesat.count(file, problem="edge-covers").exact == 1
    path = tmp_path / "long.cnf"
    path.write_text(FORMULA + "1 0\n")
    with open(path) as file, pytest.warns(twicesat.InputWarning, match="^long.cnf:"):
        twicesat.count(file)


def test_copies_are_removed(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    results = twicesat.count(io.StringIO(FORMULA), assume=[1], assume_each=[[2]])
    assert list(tmp_path.iterdir())
    assert [result.exact for result in results] == [1]
    assert not list(tmp_path.iterdir())


def test_numpy_and_pandas() -> None:
    clauses = np.array([[1, -2], [2, 3]], dtype=np.int8)
    for source in [clauses, pd.Series(clauses.tolist()), [pd.Series(row) for row in clauses]]:
        assert twicesat.count(source, assume=None).exact == 4
    assert twicesat.count(clauses, assume=np.array([1, 2]), show=pd.Index([1, 2, 3])).exact == 2
    assert twicesat.count(clauses, assume={np.int64(1): np.False_}, verify=np.True_, seed=np.int64(1)).exact == 1
    assert twicesat.count([[1]], weights={np.int8(1): np.float32(0.1)}).exact == Fraction(1, 10)
    assert [result.exact for result in twicesat.count(clauses, assume_each=np.array([[1], [-1]]))] == [3, 1]
    assert twicesat.count(nx.cycle_graph(3), assume=np.array([[0, 1]])).exact == 1


@pytest.mark.parametrize("source, name", [
    ([[True, 2]], "bool"), (np.ones((1, 3), dtype=bool), "bool"), (np.array([[1.0, -2.0]]), "float64"),
    ([b"1 2 0"], "bytes"), ([bytearray(b"1")], "bytearray"), ([""], "str"), ([{1: False}], "dict"),
    ({(1, 2): 0.5}, "dict"), ([[1, pd.NA]], "NAType"), (pd.DataFrame(), "DataFrame"), (np.array(1), "ndarray"),
    (igraph.Graph.Ring(3), "to_networkx"), ([("a", "b")], "str"),
])
def test_sources_that_are_refused(source: Any, name: str) -> None:
    with pytest.raises(twicesat.InputError, match=name):
        twicesat.count(source)


@pytest.mark.parametrize("flags, name", [
    ({"assume": [True, True]}, "bool"), ({"assume": {True: True}}, "bool"), ({"assume": b"\1"}, "bytes"),
    ({"assume": pd.Series([True])}, "bool"), ({"assume": pd.DataFrame({1: [0]})}, "DataFrame"),
    ({"assume": {1: pd.NA}}, "NAType"), ({"assume": {1: np.ones(2)}}, "ndarray"), ({"assume": [1.0]}, "float"),
    ({"assume_each": 1}, "assume_each"), ({"assume_each": {(1,): 2}}, "dict"), ({"assume_each": [None]}, "NoneType"),
    ({"show": [True]}, "bool"), ({"show": 1}, "show"), ({"variables": True}, "bool"),
    ({"weights": {True: 0.5}}, "bool"), ({"weights": {1: True}}, "bool"), ({"weights": {(1, 2): 0.5}}, "tuple"),
    ({"weights": pd.Series({1: 0.5})}, "Series"), ({"names": ["a", "b"]}, "names"), ({"header": 0}, "header"),
    ({"delimiter": b","}, "bytes"), ({"problem": np.ones(2)}, "ndarray"),
])
def test_keywords_that_are_refused(flags: dict[str, Any], name: str) -> None:
    with pytest.raises(twicesat.InputError, match=f"^expected .*{name}"):
        twicesat.count([[1, -2]], **flags)


def test_edges_in_place_of_clauses() -> None:
    edges = list(nx.complete_graph([1, 2, 3, 4]).edges)
    for source in [edges, np.array(edges), np.array(edges).tolist(), list(nx.complete_graph(4).edges)]:
        with pytest.raises(twicesat.InputError, match=r"networkx.Graph\(edges\)"):
            twicesat.count(source, problem="edge-covers")
    assert twicesat.count(nx.Graph(edges), problem="edge-covers").exact == 41
    with pytest.warns(twicesat.InputWarning, match="read as clauses"):
        assert twicesat.count(edges).exact == 5
    assert twicesat.count(edges, format="cnf").exact == 5
    assert twicesat.count([(1, -2)]).exact == 3


class CNF(list[list[int]]):
    """What matters of PySAT's class."""

    nv = 3
    comments = ["c t pmc", "c p show 1 2 0", "% a remark\nof two lines", "c 1 Radio"]

    def atoms(self) -> list[int]:
        return [1, 2, 3]


def test_comments_of_a_cnf() -> None:
    formula = CNF([[1, 2, 3]])
    assert twicesat.count(formula).exact == 4
    assert twicesat.count(formula, names=True, assume=["Radio"]).exact == 2
    assert twicesat.count(formula, show=[3]).exact == 2
    assert twicesat.count(formula, weights={1: 0.25}).exact == 2
    formula.comments = ["c t wmc", "c p weight 1 0.25 0"]
    assert twicesat.count(formula).exact == 4 * Fraction(1, 4) + 3 * Fraction(3, 4)
    assert twicesat.count(formula, weights={2: 0.5}).exact == Fraction(7, 2)


def test_a_formula_is_counted_over_its_atoms() -> None:
    class Or:
        def __iter__(self) -> Iterator[list[int]]:
            yield [4, 7]

        def atoms(self) -> list[SimpleNamespace]:
            return [SimpleNamespace(name=4), SimpleNamespace(name=7)]

    assert twicesat.count(Or()).exact == 3
