"""The archive, as programs use it."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from zerocert_check import Limits, Theorem, check, cited
from zerocert_check.document import Document, canonical, digest
from zerocert_check.errors import CheckError, Rejected, Unreadable
from zerocert_check.limits import DEFAULT_LIMITS, metered

from . import keys
from .entries import SHORT, Entry, Label
from .errors import ArchiveError, Problem
from .index import Index, View
from .intake import Intake
from .lemmas import gather
from .resources import LIBRARY
from .store import (
    HASH,
    Store,
    certificate_file,
    is_label,
    label_file,
    owner,
    parse_certificate,
    read_certificate,
)

if TYPE_CHECKING:
    from ..model import Claim, Result
    from .verification import Report

T = TypeVar("T")
Location = str | os.PathLike[str]
Texts = str | Iterable[str]

MOST_LEMMAS = 100  # offered to the prover for one claim
_SHORTEST_PREFIX = 4


class Addition(NamedTuple):
    """What became of one file: an entry that is now on the disk, or the reason for refusing it."""

    file: Path
    entry: Entry | None = None
    new: bool = False
    error: CheckError | None = None


class Archive:
    """A folder of verified certificates. It is made by the first `add`.

    A search passes over a damaged file, and tells `warn` of it.
    """

    def __init__(
        self,
        path: Location,
        *,
        limits: Limits = DEFAULT_LIMITS,
        warn: Callable[[Problem], None] = lambda problem: None,
    ) -> None:
        self.path, self.limits = Path(path), limits
        self._warn = warn
        self._store = Store(self.path)
        self._index = Index(self._store, warn)

    @classmethod
    def library(cls) -> "Archive":
        """The classical identities that come with zerocert."""
        return cls(LIBRARY)

    def __repr__(self) -> str:
        return f"Archive({str(self.path)!r})"

    # Storing.

    def add(
        self,
        certificate: "Document | Location | Result",
        *,
        name: Texts = (),
        tags: Texts = (),
        sources: Texts = (),
        lemmas: Iterable[Document] = (),
    ) -> Entry:
        """Store a certificate, a certificate file or a result. Raises `CheckError` unless the checker accepts it.

        Its lemmas must be in the archive, among `lemmas`, or beside the file. They are stored with it.
        """
        label, given = Label.of(name, tags, sources), {digest(lemma): lemma for lemma in lemmas}
        if isinstance(certificate, str | os.PathLike):
            path = Path(certificate)
            return self._add_file(path, Intake([]), label, given)[0]
        document = certificate if isinstance(certificate, Mapping) else certificate.certificate
        if document is None:
            raise Unreadable("a result that is unknown or an error has no certificate")
        try:
            content = canonical(document)
        except (TypeError, ValueError) as error:
            raise Unreadable(f"not JSON: {error}") from error
        return self._add(parse_certificate(content), given.get, {digest(document): label}.get)[0]

    def add_files(
        self, paths: Iterable[Location], *, name: Texts = (), tags: Texts = (), sources: Texts = ()
    ) -> Iterator[Addition]:
        """Store certificate files, and the folders of audits or other archives. One refusal stops no other file."""
        intake, label = Intake(map(Path, paths)), Label.of(name, tags, sources)
        if label.names and len(intake.files) > 1:
            raise ArchiveError(f"a name is for one certificate, but there are {len(intake.files)}")
        for path in intake.files:
            try:
                addition = Addition(path, *self._add_file(path, intake, label, {}))
            except CheckError as error:
                addition = Addition(path, error=error)
            yield addition

    def _add_file(
        self, path: Path, intake: Intake, label: Label, given: Mapping[str, Document]
    ) -> tuple[Entry, bool]:
        document = read_certificate(path)
        labels = {digest(document): Label.union([label, intake.label(path, digest(document))])}

        def lemma(hash: str) -> Document | None:
            if hash in given or (file := intake.lemma(hash, beside=path)) is None:
                return given.get(hash)
            labels[hash] = intake.label(file, hash)
            return read_certificate(file)

        return self._add(document, lemma, labels.get)

    def _add(
        self,
        document: Document,
        offered: Callable[[str], Document | None],
        label_of: Callable[[str], Label | None],
    ) -> tuple[Entry, bool]:
        """A lemma is written before what cites it, and a label last, so the archive is valid at every moment."""

        def fetch(hash: str) -> Document:
            if self._store.holds(certificate_file(hash)):
                return self._store.certificate(hash)
            if (lemma := offered(hash)) is None:
                raise Rejected("it is missing from the archive and from the files given")
            if digest(lemma) != hash:
                raise Rejected("its file does not have this hash")
            return lemma

        hash, lemmas = digest(document), gather(cited(document), fetch)
        files: dict[str, bytes] = {}
        for member, content in (lemmas | {hash: document}).items():
            absent = not self._store.holds(certificate_file(member))
            if absent or member == hash:
                check(content, limits=self.limits, lemmas=lemmas)
            if absent:
                files[certificate_file(member)] = canonical(content)
            if (
                (label := label_of(member))
                and any(label)
                and not self._store.holds(label_file(member, label))
            ):
                files[label_file(member, label)] = canonical(label.as_document())
        if self.path.resolve() == LIBRARY:
            raise ArchiveError("the built-in library is not for adding to; name a folder of your own")
        self._store.create()
        self._index.write(files)
        label = self._index.ask(lambda view: self._label(view, hash))
        return Entry(hash, self.path / certificate_file(hash), document, label), certificate_file(
            hash
        ) in files

    # Finding.

    def __iter__(self) -> Iterator[Entry]:
        return iter(self.search())

    def __len__(self) -> int:
        self._require_folder()
        return sum(not is_label(file) for file in self._store.files())

    def entry(self, reference: str) -> Entry:
        """The entry with this name, or whose hash begins so."""

        def find(view: View) -> set[str]:
            prefix = Path(reference).name.removesuffix(".json").lower()
            is_hash = len(prefix) >= _SHORTEST_PREFIX and prefix.isalnum()
            if HASH.fullmatch(prefix):
                return {prefix}
            return view.having(keys.key("name", reference)) or set(
                map(owner, view.files(prefix) if is_hash else ())
            )

        match sorted(self._ask(find)):
            case []:
                raise ArchiveError(f"no entry has the name or hash {reference!r}; try `archive search`")
            case [hash]:
                try:
                    return self._ask(lambda view: self._entry(view, hash))
                except CheckError as error:
                    raise type(error)(f"{certificate_file(hash)}: {error.reason}") from error
            case several:
                shown = ", ".join(hash[:SHORT] for hash in several[:10])
                raise ArchiveError(f"{reference!r} names {len(several)} entries; choose by hash: {shown}")

    def search(
        self,
        text: str = "",
        *,
        formula: object = None,
        functions: Texts = (),
        tags: Texts = (),
        verdict: str | None = None,
        syntax: str = "auto",
    ) -> list[Entry]:
        """The entries that meet every condition, by name.

        Each word of `text` must occur in a name, tag, source or statement. `formula` finds an identity under
        other names for its variables, with its sides swapped or its terms moved.
        """
        conditions = [
            {keys.of_function(name)} for name in ([functions] if isinstance(functions, str) else functions)
        ]
        conditions += [{keys.key("tag", tag)} for tag in Label.of(tags=tags).tags]
        conditions += [{keys.key("verdict", verdict)}] if verdict else []
        if formula is not None:
            with metered(self.limits):
                conditions.append(keys.of_formula(formula, syntax))

        def find(view: View) -> list[Entry]:
            found = [set().union(*map(view.having, alternatives)) for alternatives in conditions]
            found += map(view.containing, text.split())
            return self._entries(view, set.intersection(*found) if found else set(map(owner, view.files())))

        return self._ask(find)

    def lemmas(self, certificate: Document) -> dict[str, Document]:
        """All that a certificate rests on, by hash, as the checker takes it."""
        return gather(cited(certificate), self._store.certificate)

    def dependents(self, entry: Entry | str) -> list[Entry]:
        """The entries that rest on this one, directly or through other lemmas."""
        from .graph import LemmaGraph

        hash = self._resolved(entry).hash

        def find(view: View) -> list[Entry]:
            citations: dict[str, list[str]] = {}
            for lemma in view.values("cites"):
                for user in view.having(keys.key("cites", lemma)):
                    citations.setdefault(user, []).append(lemma)
            return self._entries(view, LemmaGraph(citations).dependents(hash))

        return self._ask(find)

    def lemmas_for(self, claim: "Claim") -> list[dict[str, Any]]:
        """Stored identities that a proof of the claim might cite, best first, and all that they rest on.

        They are those that state the claim itself, and those that apply none but its functions.
        """
        try:
            applied = {keys.fold(name) for name in keys.functions([claim.claim, *claim.where])}
            itself = keys.of_formula(claim.claim)
        except CheckError:
            return []  # the prover says what is wrong with the claim

        def find(view: View) -> list[str]:
            defining = view.having(keys.definitions_key(claim.where)) if claim.where else set()
            usable = defining | view.having(keys.definitions_key([]))
            found = sorted(set().union(*map(view.having, itself))) + sorted(defining)
            for names in sorted(view.values("lemma"), key=lambda names: (-names.count(","), names)):
                if set(names.split(",")) <= applied:
                    found += sorted(view.having(keys.key("lemma", names)))
            return [hash for hash in dict.fromkeys(found) if hash in usable][:MOST_LEMMAS]

        chosen: dict[str, Document] = {}
        for hash in self._ask(find):
            with suppress(CheckError):  # a damaged entry is no lemma
                document = self._store.certificate(hash)
                chosen |= {hash: document} | self.lemmas(document)
        return [dict(document) for document in chosen.values()]

    # Checking and publishing.

    def theorem(self, entry: Entry | str) -> Theorem:
        """Check one entry, with its lemmas."""
        certificate = self._resolved(entry).certificate
        return check(certificate, limits=self.limits, lemmas=self.lemmas(certificate))

    def explain(self, entry: Entry | str, *, latex: bool = False) -> str:
        """Check one entry, and tell its proof step by step."""
        from ..explain import explain

        found = self._resolved(entry)
        names = {hash: self.entry(hash).name for hash in found.cites}
        return explain(found.certificate, latex=latex, lemmas=self.lemmas(found.certificate), names=names)

    def verify(self, advance: Callable[[], None] = lambda: None) -> "Report":
        """Check every file against its name, and every certificate with the checker. True if all is well."""
        from .verification import verify

        self._require_folder()
        self._index.doubt()
        report = verify(self._store, self.limits, advance)
        if report and not report.theorems and any(name[0] != "." for name in os.listdir(self.path)):
            raise ArchiveError(f"{self.path} is not an archive: it holds files, but no certificate")
        return report

    def bundle(self, path: Location, entries: Iterable[Entry | str] | None = None) -> list[Entry]:
        """Write a zip that verifies itself, with these entries or all, and their lemmas. Return what it holds."""
        from .bundle import write_bundle

        if entries is None:
            self._require_folder()
            entries = sorted(set(map(owner, self._store.files())))
        hashes = [self._resolved(entry).hash for entry in entries]
        if not hashes:
            raise ArchiveError("there is no entry to put in the bundle")
        members = gather(hashes, self._store.certificate)
        found = self._ask(lambda view: [self._entry(view, hash) for hash in members])
        write_bundle(Path(path), found, self.limits)
        return found

    def site(self, folder: Location, *, title: str = "Verified identities") -> Path:
        """Verify the archive and write it as web pages. Return the first page."""
        from .site import write_site

        report = self.verify()
        if not report:
            raise Rejected(f"the archive is not valid, as `archive verify` shows: {report.problems[0]}")
        entries = self._ask(lambda view: self._entries(view, report.theorems))
        return write_site(Path(folder), title, entries, report.theorems)

    # Reading through the index.

    def _require_folder(self) -> None:
        if not self.path.is_dir():
            raise ArchiveError(f"there is no archive at {self.path}: it is not a folder")

    def _ask(self, question: Callable[[View], T]) -> T:
        self._require_folder()
        return self._index.ask(question)

    def _resolved(self, entry: Entry | str) -> Entry:
        return entry if isinstance(entry, Entry) else self.entry(entry)

    def _entry(self, view: View, hash: str) -> Entry:
        path = self.path / certificate_file(hash)
        return Entry(hash, path, self._store.certificate(hash), self._label(view, hash))

    def _entries(self, view: View, hashes: Iterable[str]) -> list[Entry]:
        found = []
        for hash in hashes:
            try:
                found.append(self._entry(view, hash))
            except CheckError as error:
                self._warn(Problem(certificate_file(hash), error.reason))
        return sorted(found, key=lambda entry: (not entry.name, keys.fold(entry.title), entry.hash))

    def _label(self, view: View, hash: str) -> Label:
        labels = []
        for file in filter(is_label, view.files(hash)):
            try:
                labels.append(self._store.label(file))
            except CheckError as error:
                self._warn(Problem(file, error.reason))
        return Label.union(labels)
