"""NetworkX graphs.

A graph is sent as DOT, with a different name for each node, so that the program has its usual doubts
about names. It then speaks of the i-th edge as variable i, so no parallel edges can be confused. That
is also why edges are left out here, and not by the program.
"""

import re
from collections import Counter
from collections.abc import Hashable, Iterator, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any, Protocol, runtime_checkable

from ._formulas import Assumptions, Input, Sample
from ._results import InputError, Json
from ._values import elements, spell_number, unexpected

Edge = tuple[Hashable, ...]  # two nodes, and in a multigraph a key
_MISSING = {"None", "nan", "NaN", "<NA>", "NaT", ""}  # how Python, NumPy and pandas print a missing value


@runtime_checkable
class NetworkXGraph(Protocol):
    @property
    def edges(self) -> Any: ...
    def __iter__(self) -> Iterator[Hashable]: ...
    def is_directed(self) -> bool: ...
    def is_multigraph(self) -> bool: ...
    def has_edge(self, u: Hashable, v: Hashable) -> bool: ...


def _reverse(edge: Edge) -> Edge:
    return (edge[1], edge[0], *edge[2:])


class Graph(Input):
    def __init__(self, graph: NetworkXGraph, flags: dict[str, Any]) -> None:
        super().__init__(flags)
        weights = flags.pop("weights", None)
        if not isinstance(weights, Hashable):
            raise unexpected("the name of an attribute for weights, which set_edge_attributes sets", weights)
        self.nodes = _by_name(graph)
        self.edges: list[Edge] = list(graph.edges)
        self._doubt(graph, flags)
        if flags.pop("merge_opposite", False) and graph.is_directed():
            self.edges = self._without_opposites(graph, weights)
        if flags.get("skip_trees"):  # the program still sees their nodes, and leaves those out
            self.edges = _without_trees(graph, self.edges)
            self.nodes = self.nodes if self.edges else {}
        self.variables = {edge: variable for variable, edge in enumerate(self.edges, 1)}

        names = {node: f'"{name}"' for name, node in self.nodes.items()}
        lines = ["graph {", *names.values()]
        for edge in self.edges:
            attributes = "" if weights is None else f' [weight="{_chance(graph, edge, weights)}"]'
            lines.append(f"{names[edge[0]]} -- {names[edge[1]]}{attributes}")
        self.data = "\n".join([*lines, "}\n"]).encode()
        flags.update(format="dot", multigraph=True)
        if weights is not None:
            flags["weights"] = "weight"

    def _doubt(self, graph: NetworkXGraph, flags: dict[str, Any]) -> None:
        """Warn of what the program cannot see."""
        idle = {
            "format": "format" in flags,
            "multigraph=False": flags.get("multigraph") is False and graph.is_multigraph(),
            "merge_opposite": flags.get("merge_opposite") and not graph.is_directed(),
        }
        self.warnings += [f"{keyword} has no effect on a {type(graph).__name__}" for keyword in idle if idle[keyword]]
        missing = [node for node in self.nodes.values() if str(node) in _MISSING]
        if missing:
            self.warnings.append(f"{missing[0]!r} is read as a node, though it may stand for a missing value")
        if graph.is_directed() and "merge_opposite" not in flags and not flags.get("multigraph"):
            two_way = [edge[:2] for edge in self.edges if edge[0] != edge[1] and graph.has_edge(edge[1], edge[0])]
            if two_way:
                self.warnings.append(f"the arc {two_way[0]!r} and its reverse count as two edges, which "
                                     "multigraph=True confirms; if they are one, pass merge_opposite=True")

    def _without_opposites(self, graph: NetworkXGraph, weights: Hashable) -> list[Edge]:
        """Drop each arc that is the reverse of an earlier one, and agrees with it in its chance."""
        kept = []
        single: Counter[tuple[Hashable, Hashable, Fraction]] = Counter()  # arcs that have met no reverse
        for edge in self.edges:
            tail, head = edge[:2]
            chance = Fraction("1/2" if weights is None else _chance(graph, edge, weights))
            opposite = (head, tail, chance if self.covers else 1 - chance)
            if tail != head and single[opposite] > 0:
                single[opposite] -= 1
            else:
                single[tail, head, chance] += 1
                kept.append(edge)
        unmatched = {arc[:2] for arc, arcs in single.items() if arcs > 0}
        for tail, head in unmatched:
            if tail != head and (head, tail) in unmatched:
                raise InputError(f"the chances of the arc {(tail, head)!r} and of its reverse disagree")
        return kept

    def words(self, assumptions: Assumptions) -> list[str]:
        if isinstance(assumptions, str):
            raise InputError("the assumptions on a graph are its edges, such as [(u, v)] or {(u, v): False}")
        return super().words(assumptions)

    def word(self, subject: Any, holds: bool) -> str:
        wanted = "an edge (u, v) to assume, or in a multigraph (u, v, key)"
        edge = tuple(elements(subject, wanted))
        if len(edge) < 2 or isinstance(subject, Set) or not all(isinstance(end, Hashable) for end in edge):
            raise unexpected(wanted, subject)
        forwards = self.variables.get(edge)
        backwards = self.variables.get(_reverse(edge))
        if forwards and backwards and forwards != backwards and not self.covers:
            raise InputError(f"{subject!r} could be either of two opposite arcs; make the graph a MultiGraph")
        if forwards:
            return super().word(forwards, holds)
        if backwards:
            return super().word(backwards if self.covers else -backwards, holds)
        raise InputError(f"the graph has no edge {subject!r}; an edge is (u, v), or in a multigraph (u, v, key)")

    def sample(self, answer: Json) -> Sample:
        values = zip(self.edges, answer["literals"], strict=True)
        if self.covers:
            return [edge for edge, literal in values if literal > 0]
        return [edge if literal > 0 else _reverse(edge) for edge, literal in values]

    def keys(self, rows: list[Json]) -> list[Hashable]:
        return [self.edges[row["variable"] - 1] for row in rows]

    def reword(self, message: str) -> str:
        return re.sub(r'"([^"]*)"', lambda name: repr(self.nodes.get(name[1], name[1])), super().reword(message))


def _by_name(graph: NetworkXGraph) -> dict[str, Hashable]:
    """Name each node as it prints, but for what DOT would have to escape."""
    named: dict[str, Hashable] = {}
    for node in graph:
        name = re.sub(r'["\\\x00-\x1f\ud800-\udfff]', " ", str(node))
        if name in named:
            name += " "  # as for 7 and "7", which the program then points out
        while name in named:
            name += f"#{len(named)}"
        named[name] = node
    return named


def _chance(graph: NetworkXGraph, edge: Edge, attribute: Hashable) -> str:
    chance = number = graph.edges[edge].get(attribute)
    try:
        if isinstance(chance, str):  # as OSMnx loads them
            number = Fraction(chance) if "/" in chance else Decimal(chance)
        spelled = spell_number(number)
        if 0 <= number <= 1:
            return spelled
    except (ValueError, ArithmeticError):  # it is no number, or a Decimal's NaN
        pass
    raise InputError(f"the edge {edge!r} has {chance!r} for {attribute!r}, which is not a chance from 0 to 1")


def _without_trees(graph: Any, edges: list[Edge]) -> list[Edge]:
    import networkx

    components = networkx.weakly_connected_components if graph.is_directed() else networkx.connected_components
    tails = Counter(edge[0] for edge in edges)
    kept = {node for nodes in components(graph) if sum(tails[tail] for tail in nodes) >= len(nodes) for node in nodes}
    return [edge for edge in edges if edge[0] in kept]
