"""An archive as static web pages, which load nothing from anywhere else."""

from collections import Counter
from collections.abc import Mapping, Sequence
from importlib.resources import files
from pathlib import Path

import jinja2

from zerocert_check import Theorem
from zerocert_check.document import canonical

from ..explain import paragraphs, rendering
from ..formulas import to_mathml
from ..model import EXIT_STATUS
from . import drawing, keys
from .entries import Entry
from .errors import ArchiveError
from .graph import LemmaGraph, gather
from .store import HASH, certificate_file

_MARK = ".zerocert-site"
_LONGEST_TYPESET = 5_000  # characters


def write_site(folder: Path, title: str, entries: Sequence[Entry], theorems: Mapping[str, Theorem]) -> Path:
    _prepare(folder, theorems)
    by_hash = {entry.hash: entry for entry in entries}
    graph = LemmaGraph({entry.hash: entry.cites for entry in entries})
    functions = {entry.hash: keys.functions([entry.statement, *entry.where]) for entry in entries}
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("zerocert.archive", "page"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(
        title=title,
        theorems=theorems,
        functions=functions,
        status=EXIT_STATUS,
        typeset=_typeset,
        frame=drawing,
    )

    def render(template: str, name: str, **values: object) -> None:
        page = environment.get_template(template).render(root="../" * name.count("/"), **values)
        (folder / name).write_bytes(page.encode(errors="replace"))

    def among(hashes: Sequence[str]) -> list[Entry]:
        return sorted((by_hash[hash] for hash in hashes), key=lambda entry: entry.title)

    for entry in entries:
        (folder / "certificates" / certificate_file(entry.hash)).write_bytes(canonical(entry.certificate))
        lemmas, dependents = among(entry.cites), among(graph.dependents(entry.hash))
        below = gather(entry.cites, lambda hash: by_hash[hash].certificate)
        names = {lemma.hash: lemma.name for lemma in lemmas}
        _, *proof = paragraphs(entry.certificate, below, names, checked=True)
        values = {
            "entry": entry,
            "proof": rendering.as_html(proof),
            "lemmas": lemmas,
            "dependents": dependents,
        }
        render("entry.html", f"entries/{entry.hash}.html", **values)
    for asset in ("site.css", "search.js"):
        (folder / asset).write_bytes((files(__package__) / "page" / asset).read_bytes())
    render("graph.html", "graph.html", drawings=[drawing.draw(layers, by_hash) for layers in graph.layers()])
    render(
        "index.html",
        "index.html",
        entries=entries,
        words=lambda entry: " ".join(map(keys.fold, _texts(entry))),
        tag_counts=Counter(tag for entry in entries for tag in entry.label.tags),
        function_counts=Counter(name for names in functions.values() for name in names),
    )
    return folder / "index.html"


def _prepare(folder: Path, kept: Mapping[str, Theorem]) -> None:
    """An earlier site is replaced. Nobody's other files are."""
    if (
        folder.exists()
        and not (folder / _MARK).exists()
        and any(path.name[0] != "." for path in folder.iterdir())
    ):
        raise ArchiveError(f"{folder} holds other files; name a new or empty folder for the site")
    folder.mkdir(parents=True, exist_ok=True)
    (folder / _MARK).touch()
    for part in (folder / "entries", folder / "certificates"):
        part.mkdir(exist_ok=True)
        for path in part.iterdir():
            if HASH.fullmatch(path.stem) and path.stem not in kept:
                path.unlink()


def _texts(entry: Entry) -> list[str]:
    labels = [text for texts in entry.label for text in texts]
    return [*labels, entry.statement, *entry.where, *entry.assume, entry.short]


def _typeset(text: str) -> str | None:
    """MathML, unless the formula is too long to be read in that form."""
    return to_mathml(text) if len(text) <= _LONGEST_TYPESET else None
