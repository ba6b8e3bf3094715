"""Verify an archive from its files alone. No index is consulted."""

import os
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from zerocert_check import Limits, Theorem, check, cited
from zerocert_check.errors import CheckError

from .entries import SHORT, Label
from .errors import Problem
from .graph import LemmaGraph
from .store import Store, certificate_file, is_archived, is_label, owner, read_certificate


class Report(NamedTuple):
    """The theorem of each valid entry by hash, and everything that is wrong."""

    theorems: dict[str, Theorem]
    problems: list[Problem]

    def __bool__(self) -> bool:
        return not self.problems


def verify(store: Store, limits: Limits, advance: Callable[[], None]) -> Report:
    """Only the graph stays in memory: a certificate is read once to place it, and again to check it."""
    faults: dict[str, str] = {}
    citations: dict[str, list[str]] = {}
    labels: dict[str, list[Label]] = defaultdict(list)
    for file in sorted(os.listdir(store.folder)):
        try:
            if not is_archived(file):
                if file.endswith((".json", ".label")) and not file.startswith("."):
                    faults[file] = "it is not named by its hash; store a certificate with `archive add`"
            elif is_label(file):
                labels[owner(file)].append(store.label(file))
            else:
                citations[owner(file)] = []
                citations[owner(file)] = _citations(store, file)
                store.certificate(owner(file))
        except CheckError as error:
            faults[file] = error.reason

    graph = LemmaGraph(citations)
    for hash in labels.keys() - citations.keys():
        faults[certificate_file(hash)] = "the file is missing, though its label is there"
    for hash in graph.missing:
        faults[certificate_file(hash)] = f"the lemma is missing; it is cited by {_some(graph.users(hash))}"
    for cycle in graph.cycles():
        faults |= {certificate_file(hash): f"it is in a cycle of lemmas: {_some(cycle)}" for hash in cycle}

    theorems: dict[str, Theorem] = {}
    for hash in graph.order():
        if (file := certificate_file(hash)) not in faults:
            if failed := [lemma for lemma in citations[hash] if lemma not in theorems]:
                state = "missing" if failed[0] not in citations else "not valid"
                faults[file] = f"it rests on the lemma {failed[0]}, which is {state}"
            else:
                try:
                    lemmas = {lemma: store.certificate(lemma) for lemma in graph.lemmas(hash)}
                    theorems[hash] = check(store.certificate(hash), limits=limits, lemmas=lemmas)
                except CheckError as error:
                    faults[file] = error.reason
        advance()
    names = {hash: "; ".join(Label.union(labels[hash]).names) for hash in map(owner, faults)}
    return Report(theorems, [Problem(file, reason, names[owner(file)]) for file, reason in faults.items()])


def _citations(store: Store, file: str) -> list[str]:
    """What a file cites even if it has the wrong name, which is the only way to make a cycle."""
    with suppress(CheckError):
        return cited(read_certificate(store.folder / file))
    return []


def _some(hashes: list[str]) -> str:
    return ", ".join(hash[:SHORT] for hash in hashes[:5]) + (
        f" and {len(hashes) - 5} more" if hashes[5:] else ""
    )
