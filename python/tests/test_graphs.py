"""NetworkX graphs, against brute force."""

import itertools
import math
import random
from fractions import Fraction
from typing import Any

import networkx as nx
import pytest

import twicesat

NODES = [1, "1", (0, 1), frozenset({2}), '-a "b"\n']
Edges = frozenset[tuple[Any, ...]]


def solutions(graph: nx.Graph, problem: str) -> dict[Edges, Fraction]:
    """Return each solution with its chance under the attribute "up"."""
    choices = []
    for edge in graph.edges:
        up = graph.edges[edge]["up"]
        other = [] if problem == "edge-covers" else [(edge[1], edge[0], *edge[2:])]
        choices.append([([edge], 1)] if other == [edge] else [([edge], up), (other, 1 - up)])
    ends = 2 if problem == "edge-covers" else 1
    found = {}
    for choice in itertools.product(*choices):
        edges = [edge for chosen, _ in choice for edge in chosen]
        if {node for edge in edges for node in edge[:ends]} == set(graph):
            found[frozenset(edges)] = math.prod(chance for _, chance in choice)
    return found


@pytest.mark.filterwarnings("ignore:.*(names are text|count as two edges)")
@pytest.mark.parametrize("problem", ["sink-free", "edge-covers"])
@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("seed", range(3))
def test_against_brute_force(problem: str, kind: type[nx.Graph], seed: int) -> None:
    rng = random.Random(seed)
    graph = kind()
    pairs = [*zip(NODES, NODES[1:] + NODES[:1]), (1, "1"), ("1", 1), (1, 1), rng.sample(NODES, 2)]
    for i, (u, v) in enumerate(pairs):
        key = [f"key {i}"] if graph.is_multigraph() else []
        graph.add_edge(u, v, *key, up=Fraction(rng.randint(1, 6), 7))
    found = solutions(graph, problem)
    total = sum(found.values())

    assert twicesat.count(graph, problem=problem).exact == len(found)
    assert twicesat.count(graph, problem=problem, weights="up").exact == total
    samples = list(twicesat.sample(graph, 30, problem=problem, seed=seed))
    assert all(frozenset(edges) in found for edges in samples)
    chances = twicesat.marginals(graph, problem=problem, weights="up")
    assert list(chances) == list(graph.edges)
    for edge, chance in chances.items():
        assert chance.low <= sum(weight for edges, weight in found.items() if edge in edges) / total <= chance.high

    sets = [[edge] for edge in samples[0]] + [{edge: False} for edge in samples[0]]
    with_edge = [sum(edge in edges for edges in found) for edge in samples[0]]
    each = twicesat.count(graph, problem=problem, assume_each=sets)
    assert [result.exact for result in each] == with_edge + [len(found) - n for n in with_edge]


def test_isolated_nodes_and_trees() -> None:
    graph = nx.Graph()
    graph.add_node(("lone", 0))
    nx.add_cycle(graph, "abc")
    assert twicesat.count(graph, problem="edge-covers").exact == 0
    with pytest.raises(twicesat.Unsatisfiable, match=r"vertex \('lone', 0\)"):
        twicesat.marginals(graph)

    graph = nx.union(nx.path_graph(2), graph)
    assert twicesat.marginals(graph, problem="edge-covers", skip_isolated=True)[0, 1].chance == 1
    assert twicesat.count(graph, skip_trees=True).exact == 2
    assert twicesat.marginals(graph, **{"skip-trees": True}) == twicesat.marginals(graph, skip_trees=True)
    assert list(twicesat.marginals(graph, skip_trees=True)) == [("a", "b"), ("a", "c"), ("b", "c")]
    assert twicesat.count(nx.Graph()).exact == twicesat.count(nx.path_graph(3), skip_trees=True).exact == 1


def test_fractions_as_flags() -> None:
    third = Fraction(1, 3)
    assert twicesat.count(nx.path_graph(3), problem="edge-covers", probability=third, eps=third).exact == third**2


def test_opposite_arcs() -> None:
    streets = nx.MultiDiGraph()
    streets.add_weighted_edges_from([(0, 1, 0.9), (1, 0, 0.9), (1, 0, 0.5)])
    flags: dict[str, Any] = {"problem": "edge-covers", "weights": "weight"}
    assert twicesat.count(streets, multigraph=True, **flags).exact == 1 - Fraction(1, 200)
    assert twicesat.count(streets, merge_opposite=True, **flags).exact == 1 - Fraction(1, 20)
    assert list(twicesat.marginals(streets, merge_opposite=True, **flags)) == [(0, 1, 0), (1, 0, 1)]
    with pytest.raises(twicesat.InputError, match="disagree"):
        twicesat.count(streets, merge_opposite=True, weights="weight")
    with pytest.raises(twicesat.InputError, match="opposite arcs"):
        twicesat.count(streets, assume=[(0, 1, 0)])


def test_two_way_streets() -> None:
    streets = nx.disjoint_union(nx.cycle_graph(3), nx.path_graph(2)).to_directed()
    with pytest.warns(twicesat.InputWarning, match=r"arc \(0, 1\) and its reverse") as caught:
        result = twicesat.count(streets, problem="edge-covers")
    assert result.details["warnings"] == [str(warning.message) for warning in caught]
    assert result.exact == twicesat.count(streets, problem="edge-covers", merge_opposite=False).exact == 54 * 3
    assert twicesat.count(streets, merge_opposite=True, skip_trees=True).exact == 2
    assert twicesat.count(nx.DiGraph([(0, 1), (1, 1)])).exact == 1


def test_an_edge_assumed_from_its_other_end() -> None:
    graph = nx.Graph([(0, 1), (1, 2), (2, 0), (2, 3)])
    nx.set_edge_attributes(graph, Fraction(1, 2), "up")
    for problem, listed in [("edge-covers", (2, 3)), ("sink-free", (3, 2))]:
        found = solutions(graph, problem)
        assert all(listed in edges for edges in found)
        assert twicesat.count(graph, problem=problem, assume=[(3, 2)]).exact == len(found) > 0
        assert twicesat.count(graph, problem=problem, assume={(3, 2): False}).exact == 0


@pytest.mark.parametrize("odd, doubt", [
    (math.nan, "^nan is read as a node"), ("", "^'' is read as a node"),
    ("lyon", "'lyon' and 'Lyon'|'Lyon' and 'lyon'"), ("7", "'7' and 7"), ("7.0", "'7.0' and 7"),
])
def test_doubtful_nodes(odd: Any, doubt: str) -> None:
    graph = nx.cycle_graph([7, "Lyon", "Nice"])
    graph.add_edge(odd, "Aix")
    with pytest.warns(twicesat.InputWarning, match=doubt):
        assert twicesat.count(graph, skip_trees=True).exact == 2


def test_a_word_among_numbers() -> None:
    with pytest.warns(twicesat.InputWarning, match="'N/A' is read as a vertex"):
        twicesat.count(nx.cycle_graph([*range(9), "N/A"]))


@pytest.mark.filterwarnings("ignore::twicesat.InputWarning")
def test_names_stay_text() -> None:
    marks = ['"', "\\", "\n", "\r", "\0", " ", "#2", "\ud800", '" -- "', "}", "\ufeff", "\u2028", "é"]
    nodes = [a + b for a in marks for b in marks] + [float("nan") for _ in range(3)]
    graph = nx.cycle_graph(nodes)
    assert twicesat.count(graph).exact == 2
    assert {edge[0] for edge in next(twicesat.sample(graph))} == set(nodes)


def test_chances_that_are_strings() -> None:
    graph = nx.Graph()
    graph.add_weighted_edges_from([(0, 1, "0.9"), (2, 3, "1/3"), (4, 5, " 5e-1")])
    assert twicesat.count(graph, problem="edge-covers", weights="weight").exact == Fraction(3, 20)
    for chance in ["nan", "1.5", "1/0", "high", '0.5"]', True, [0.5], 0.5j]:
        graph.edges[0, 1]["weight"] = chance
        with pytest.raises(twicesat.InputError, match=r"edge \(0, 1\) has"):
            twicesat.count(graph, weights="weight")


@pytest.mark.parametrize("flags", [{"format": "gml"}, {"multigraph": False}, {"merge_opposite": True}])
def test_keywords_without_effect(flags: dict[str, Any]) -> None:
    with pytest.warns(twicesat.InputWarning, match=f"^{next(iter(flags))}.* no effect on a MultiGraph"):
        assert twicesat.count(nx.MultiGraph([(0, 1), (1, 0)]), **flags).exact == 2


def test_bad_graphs() -> None:
    graph = nx.cycle_graph([1, 2, 3])
    with pytest.raises(twicesat.InputError, match=r"edge \(1, 2\) has None"):
        twicesat.count(graph, weights="up")
    with pytest.raises(twicesat.InputError, match="no edge"):
        twicesat.count(graph, assume=[(1, "2")])
    with pytest.raises(twicesat.InputError, match="its edges"):
        twicesat.count(graph, assume="1")
    for edge in [1, (1,), {1, 2}, ([1], 2), b"\1\2"]:
        with pytest.raises(twicesat.InputError, match="expected an edge"):
            twicesat.count(graph, assume=[edge])
    with pytest.raises(twicesat.InputError, match="name of an attribute"):
        twicesat.count(graph, weights=dict.fromkeys(graph.edges, 0.5))
    with pytest.raises(twicesat.InputError, match="the graph itself"):
        twicesat.count(graph.edges)


def test_samples_of_the_complement() -> None:
    graph = nx.MultiGraph([("a", "b"), ("a", "b"), ("a", "a")])
    failures = twicesat.sample(graph, 20, complement=True)
    assert {tuple(edges) for edges in failures} == {(("a", "b", 0), ("a", "b", 1), ("a", "a", 0))}
    failures = twicesat.sample(graph, 40, complement=True, problem="edge-covers", seed=1)
    assert {tuple(edges) for edges in failures} == {(), (("a", "a", 0),)}
