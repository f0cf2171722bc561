import itertools
import pathlib
from typing import Any

import networkx as nx
import pytest

import twicesat

CLAUSES = [[1, 2, 3], [-1, -2, 4], [1, -4], [-1, 3, 4]]
EVERY = itertools.product(*([-v, v] for v in range(1, 5)))
SOLUTIONS = sorted(list(literals) for literals in EVERY if all(set(literals) & set(clause) for clause in CLAUSES))


def listed(source: Any, **flags: Any) -> list[Any]:
    return sorted(map(list, twicesat.solutions(source, **flags)))


def test_solutions_are_those_of_brute_force() -> None:
    assert listed(CLAUSES) == SOLUTIONS
    assert listed(CLAUSES, assume=[-2], weights={3: 0}) == [s for s in SOLUTIONS if -2 in s and -3 in s]
    assert listed(CLAUSES, show=[1, 4]) == [[-1, -4], [1, -4], [1, 4]]
    assert listed([[1], [-1]]) == []


def test_a_limit_gives_the_first() -> None:
    for limit in (0, 2, 100):
        assert list(twicesat.solutions(CLAUSES, limit)) == list(twicesat.solutions(CLAUSES))[:limit]
    assert len(next(twicesat.solutions([[1]], variables=200))) == 200


def test_graphs_and_names(tmp_path: pathlib.Path) -> None:
    assert listed(nx.MultiGraph([(0, 1), (0, 1)])) == [[(0, 1, 0), (1, 0, 1)], [(1, 0, 0), (0, 1, 1)]]
    assert len(listed(nx.cycle_graph(6), problem="edge-covers")) == 18
    (tmp_path / "f.cnf").write_text("c 1 a\nc 2 b\np cnf 2 2\n1 0\n-2 0\n")
    assert list(twicesat.solutions(tmp_path / "f.cnf", names=True)) == [{"a": True, "b": False}]


@pytest.mark.parametrize("flags", [{"limit": -1}, {"limit": True}, {"limit": 1.5}, {"format": "dnf"}])
def test_wrong_keywords(flags: dict[str, Any]) -> None:
    with pytest.raises(twicesat.InputError):
        listed(CLAUSES, **flags)


def test_show_on_a_file(tmp_path: pathlib.Path) -> None:
    path = tmp_path / "f.cnf"
    path.write_text("c 1 a b\nc 2 3-4\np cnf 100000 2\nc p show 7 0\n1 2 0\n-1 -2 0\n")
    assert listed(path, show={2, 1}) == listed(path, show="1-2") == [[-1, 2], [1, -2]]
    assert list(twicesat.solutions(path, names=True, show=["3-4"], assume=["a b"])) == [{"3-4": False}]
    assert twicesat.count(path, show=range(1, 100001)).exact == 2**99999
    assert twicesat.count(path, show=[]).exact == 1
    for show in ([0], [1, 0], [-1], [100001], [True], 1, {1: True}, [(1, 2)]):
        with pytest.raises(twicesat.InputError):
            twicesat.count(path, show=show)
    with pytest.raises(twicesat.InputError, match="graph"):
        twicesat.count(nx.cycle_graph(3), show=[1])
