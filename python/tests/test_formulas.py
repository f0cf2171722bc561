"""Clauses and files, against brute force."""

import itertools
import math
import pickle
import random
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

import pytest

import twicesat


def solutions(clauses: list[list[int]], variables: int) -> list[list[int]]:
    assignments = itertools.product(*[(v, -v) for v in range(1, variables + 1)])
    return [list(a) for a in assignments if all(set(a) & set(clause) for clause in clauses)]


@pytest.mark.parametrize("seed", range(8))
def test_against_brute_force(seed: int) -> None:
    rng = random.Random(seed)
    clauses = [[v * rng.choice([1, -1]) for v in rng.sample(range(1, 6), 3)] for _ in range(6)]
    found = solutions(clauses, 6)
    result = twicesat.count((iter(clause) for clause in clauses), variables=6, by_size=True)
    assert result.exact == len(found)
    assert type(result.exact) is int
    sizes = [sum(literal > 0 for literal in solution) for solution in found]
    assert result.sizes == {size: sizes.count(size) for size in sizes}
    assert twicesat.count(clauses, variables=6, complement=True).exact == 2**6 - len(found)
    assert twicesat.count(clauses, show={1, 2}).exact == len({tuple(solution[:2]) for solution in found})
    assert all(solution in found for solution in twicesat.sample(clauses, 20, variables=6, seed=seed))
    for variable, chance in twicesat.marginals(clauses, variables=6).items():
        assert chance.low <= sum(variable in solution for solution in found) / len(found) <= chance.high

    sets = [[], [1], [-2, 6], [3, -3], found[0], []]
    each = twicesat.count(clauses, variables=6, assume=[found[0][3]], assume_each=sets)
    expected = [sum({found[0][3], *literals} <= set(solution) for solution in found) for literals in sets]
    assert [result.exact for result in each] == expected


def test_edge_cases() -> None:
    class WithUnused(list[list[int]]):
        nv = 4

    assert twicesat.count(WithUnused([[1, 2]])).exact == 12
    assert twicesat.count([]).exact == 1
    assert twicesat.count([[1, 2]], show=[]).exact == 1
    assert twicesat.count([[1, 2, 3]], show=iter([1, 2])).exact == 4
    assert list(twicesat.count([[1]], assume_each=[])) == []
    assert twicesat.marginals([]) == {}
    none = twicesat.count([[], [], [1]])
    assert (none.exact, none.log10, none.satisfiable) == (0, -math.inf, False)


def test_a_bad_set_of_assumptions_is_named() -> None:
    with pytest.raises(twicesat.InputError, match="^assume_each:2: there is no variable 7"):
        list(twicesat.count([[1, 2]], assume_each=[[1], [7]]))


def test_weights_are_exact() -> None:
    weights = {1: 0.1, -1: Fraction(1, 3), 2: Decimal("1E-30"), -2: -2}
    tiny = Fraction(1, 10**30)
    assert twicesat.count([[1, 2]], weights=weights).exact == Fraction(1, 10) * (tiny - 2) + tiny / 3


def test_numbers_of_any_length() -> None:
    limit = sys.get_int_max_str_digits()
    result = twicesat.count([[1, 2]], variables=4_000_000)  # which the command would round
    assert result.exact == 3 << 3_999_998
    assert len(repr(result)) < 80
    assert pickle.loads(pickle.dumps(result)) == result
    units = range(1, 10_001)
    result = twicesat.count([[v] for v in units], weights={v: Fraction(2, 3) for v in units})
    assert result.exact == Fraction(2, 3) ** 10_000
    assert sys.get_int_max_str_digits() == limit


def test_more_assumptions_than_fit_in_an_argument() -> None:
    assert twicesat.count([], variables=400_001, assume=range(1, 400_001)).exact == 2


@pytest.mark.parametrize("clauses", [[[1, 0, 2]], [[1, 2, 0]], [[1.5]], [["1"]], [1, 2], [[2**40]], [[2**30]], None])
def test_bad_clauses(clauses: Any) -> None:
    with pytest.raises(twicesat.InputError):
        twicesat.count(clauses)


@pytest.mark.parametrize("flags", [
    {"epsilom": 1}, {"eps": -1}, {"json": False}, {"help": True}, {"show": [1, 0]}, {"weights": "up"},
    {"weights": {1: "0.5 0\n-1"}}, {"weights": {1: math.nan}}, {"assume": [3]}, {"assume": [1, 0]}, {"assume": 1},
    {"assume": {1: "no"}}, {"assume_each": "1 2"}, {"format": "edgelist"},
])
def test_bad_keywords(flags: dict[str, Any]) -> None:
    with pytest.raises(twicesat.InputError):
        twicesat.count([[1, 2]], **flags)


@pytest.mark.parametrize("name", ["-", "--help", "a b;$(c)"])
def test_paths_stay_text(name: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    Path(name).write_text("p cnf 2 1\n1 2 0\n")
    assert twicesat.count(name).exact == twicesat.count(Path(name)).exact == 3


def test_names_stay_text(tmp_path: Path) -> None:
    names = ["-x", "2", 'a "b" \\', "é,\x1b", "twin", "twin"]
    path = tmp_path / "model.cnf"
    path.write_text("".join(f"c {v} {name}\n" for v, name in enumerate(names, 1)) + "p cnf 7 0\n", encoding="utf-8")
    keys = [*names[:4], 5, 6, 7]
    assert list(twicesat.marginals(path, names=True)) == keys
    for drawn in twicesat.sample(path, 3, names=True, seed=1):
        assert list(drawn) == keys
        assert list(twicesat.sample(path, 5, names=True, assume=drawn)) == [drawn] * 5
    with pytest.raises(twicesat.InputError, match="both called"):
        twicesat.count(path, names=True, assume=["twin"])


def test_graphs_in_files(tmp_path: Path) -> None:
    path = tmp_path / "links.csv"
    path.write_text("1,a b,c-d\n2,c-d,a b\n")
    flags: dict[str, Any] = {"multigraph": True, "columns": (2, 3), "header": False}
    assert list(twicesat.marginals(path, **flags)) == [("a b", "c-d", 0), ("c-d", "a b", 1)]
    drawn = next(twicesat.sample(path, **flags))
    assert twicesat.count(path, assume=drawn, **flags).exact == 1

    path = tmp_path / "two.dot"
    path.write_text("graph {a--a} graph {b--b}")
    with pytest.raises(twicesat.InputError, match="more than one graph"):
        twicesat.count(path)


def test_terms_of_a_dnf() -> None:
    terms = [[1, 2], [-1, 2, 3]]
    assert twicesat.count(terms, format="dnf").exact == 3
    assert next(twicesat.sample(terms, format="dnf", assume=[-1])) == [-1, 2, 3]
