"""The graph of citations. An edge leads from a lemma to a certificate that cites it."""

from collections.abc import Callable, Iterable, Mapping

import networkx as nx

from zerocert_check import cited
from zerocert_check.document import Document
from zerocert_check.errors import CheckError, Rejected


class LemmaGraph:
    def __init__(self, citations: Mapping[str, Iterable[str]]) -> None:
        """`citations` gives the lemmas of each certificate. A lemma that it has no key for is missing."""
        self._graph = nx.DiGraph()
        self._graph.add_nodes_from(citations)
        self._graph.add_edges_from((lemma, hash) for hash, lemmas in citations.items() for lemma in lemmas)
        self.missing: list[str] = sorted(set(self._graph) - set(citations))

    def cycles(self) -> list[list[str]]:
        """The sets of certificates that rest on one another. True hashes cannot form one; false names can."""
        parts = map(sorted, nx.strongly_connected_components(self._graph))
        return [part for part in parts if len(part) > 1 or self._graph.has_edge(part[0], part[0])]

    def order(self) -> list[str]:
        """Every lemma before what cites it, and always the same way. Members of a cycle are left out."""
        acyclic = self._graph.copy()
        acyclic.remove_nodes_from(hash for cycle in self.cycles() for hash in cycle)
        return list(nx.lexicographical_topological_sort(acyclic))

    def users(self, hash: str) -> list[str]:
        """What cites a certificate."""
        return sorted(self._graph.successors(hash))

    def dependents(self, hash: str) -> list[str]:
        """What rests on a certificate, directly or through other lemmas."""
        return sorted(nx.descendants(self._graph, hash)) if hash in self._graph else []

    def lemmas(self, hash: str) -> list[str]:
        """What a certificate rests on, directly or through other lemmas."""
        return sorted(nx.ancestors(self._graph, hash))

    def layers(self) -> list[list[list[str]]]:
        """Each connected part that has an edge, as layers in which lemmas come first."""
        parts = [part for part in nx.weakly_connected_components(self._graph) if len(part) > 1]
        parts.sort(key=lambda part: (-len(part), min(part)))
        return [list(map(sorted, nx.topological_generations(self._graph.subgraph(part)))) for part in parts]


def gather(hashes: Iterable[str], fetch: Callable[[str], Document]) -> dict[str, Document]:
    """Some certificates with all that they rest on, lemmas first. A missing one or a cycle is refused."""
    found: dict[str, Document] = {}
    waiting = list(hashes)
    while waiting:
        if (hash := waiting.pop()) not in found:
            try:
                found[hash] = fetch(hash)
            except CheckError as error:
                raise Rejected(f"the lemma {hash}: {error.reason}") from error
            waiting += cited(found[hash])
    graph = LemmaGraph({hash: cited(document) for hash, document in found.items()})
    for cycle in graph.cycles():
        raise Rejected(f"the lemmas {', '.join(cycle)} cite one another in a cycle")
    return {hash: found[hash] for hash in graph.order()}
