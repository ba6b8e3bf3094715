"""How many claims of a file export to Coq, whether Coq accepts the exports, and on which axioms they rest.

    python benchmarks/coq_export.py CLAIMS.jsonl [--seed 1] [--sample 100] [--only TAG]... [--keep DIR]

The sample is drawn from the claims that are elementary, free of I and real at their point. That is decided
here, with mpmath, and not by the export: each side, and each formula that is differentiated, has a real value.
The exit status is 1 if an export does not compile or needs a fifth axiom, or if too few claims export.
"""

import argparse
import json
import math
import platform
import random
import re
import statistics
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import mpmath

import zerocert
from zerocert.export import AXIOMS, CoqError, CoqFile, NotExported, run_coq
from zerocert_check.errors import CheckError
from zerocert_check.grammar import Name, Number, Operation, Syntax
from zerocert_check.statement import Statement
from zerocert_check.table import FUNCTION_NAMES

_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
ELEMENTARY = {
    **{name: getattr(mpmath, name) for f in _CIRCULAR for name in (f, f"a{f}", f"{f}h", f"a{f}h")},
    **{name: getattr(mpmath, name) for name in ("exp", "log", "sqrt", "cbrt", "sign", "sinc", "atan2")},
    "Abs": abs,
}
BATCH = 50  # files in one run of Coq, since listing the axioms takes as long as many proofs

Record = dict[str, Any]


def value(tree: Syntax, point: Mapping[str, Any], differentiated: list[Any]) -> Any:
    """The principal value. A derivative counts as 1, and its body's value is put on the list."""
    match tree:
        case Number(number):
            return mpmath.mpf(number.numerator) / number.denominator
        case Name(name="diff", arguments=(body, *_)):
            differentiated.append(value(body, point, differentiated))
            return mpmath.mpf(1)
        case Name(name=name, arguments=None):
            return {"pi": mpmath.pi, "E": mpmath.e, **point}[name]
        case Name(name=name, arguments=tuple(arguments)):
            return ELEMENTARY[name](*(value(argument, point, differentiated) for argument in arguments))
    assert isinstance(tree, Operation)
    first, *rest = (value(operand, point, differentiated) for operand in tree.operands)
    match tree.operator:
        case "+":
            return sum(rest, first)
        case "*":
            return math.prod(rest, start=first)
        case "**":
            return first ** rest[0]
    return -first if tree.operator == "neg" else 1 / first


def eligible(record: Record) -> bool:
    try:
        statement = Statement(record)
    except CheckError:
        return False
    used = {name.name for name in statement.names if name.arguments is not None} & FUNCTION_NAMES
    if used - {"diff", *ELEMENTARY} or any(name.name == "I" for name in statement.names):
        return False
    try:
        with mpmath.workdps(60):
            point = {name: value(tree, {}, []) for name, tree in statement.at.items()}
            values = list(point.values())
            values += [value(side, point, values) for side in statement.claim]
            return all(abs(mpmath.im(z)) <= 1e-40 * (1 + abs(z)) for z in values)
    except (KeyError, ZeroDivisionError):  # a function of the user's, a variable without a value, or a pole
        return "I" not in statement.at_text.values()


def exported(record: Record) -> CoqFile:
    parts = {key: record[key] for key in ("at", "where", "assume") if key in record}
    result = zerocert.prove(record["claim"], **parts)
    if result.certificate is None:
        raise NotExported(f"the prover's verdict is {result.verdict}")
    return zerocert.to_coq(result)


def compiled(files: list[CoqFile], folder: Path, axioms: set[str]) -> Iterator[float | str]:
    """For each file Coq's CPU seconds or its complaint. The axioms of all proofs are added to the set."""
    if not files:
        return
    lines, proofs = ['Set Warnings "-require-in-module".', files[0].header], []
    for number, file in enumerate(files):
        file.write(folder / f"Claim{number}.v")
        lines.append(f'Module C{number}. Time Load "./Claim{number}". End C{number}.')
        proofs += [f"C{number}.{name}" for name in re.findall(r"(?m)^(?:Theorem|Example) (\w+)", file.source)]
    lines.append(f"Definition everything := ({', '.join(proofs)}). Print Assumptions everything.")
    (folder / "Batch.v").write_text("\n".join(lines))
    try:
        output = run_coq(folder / "Batch.v")
    except CoqError as error:
        if len(files) == 1:
            yield str(error)
            return
        found = re.search(r"Claim(\d+)\.v", str(error))
        culprit = int(found[1]) if found else len(files) // 2
        for part in (files[:culprit], [files[culprit]], files[culprit + 1 :]):
            yield from compiled(part, folder, axioms)
        return
    axioms.update(
        name.split(".")[-1] for name in re.findall(r"(?m)^([\w.]+)\s+:", output.split("Axioms:")[1])
    )
    yield from (
        float(user) + float(system) for user, system in re.findall(r"\(([\d.]+)u,([\d.]+)s\)", output)
    )


def measure(sample: list[Record], folder: Path, share: float) -> bool:
    files: dict[str, CoqFile] = {}
    for number, record in enumerate(sample):
        name = str(record.get("id", number))
        try:
            files[name] = exported(record)
        except NotExported as error:
            print(f"{name}: not exported: {error}", flush=True)
    names, seconds, axioms = list(files), [], set[str]()
    for start in range(0, len(names), BATCH):
        batch = names[start : start + BATCH]
        for name, outcome in zip(batch, compiled([files[n] for n in batch], folder, axioms), strict=True):
            if isinstance(outcome, str):
                print(f"{name}: REJECTED: {outcome}", flush=True)
            else:
                seconds.append(outcome)
    scopes = Counter(theorem.scope.split(" ")[0] for file in files.values() for theorem in file.theorems)
    print(f"{len(files)} of {len(sample)} exported, {len(seconds)} compiled")
    if seconds:
        print(
            f"Coq's CPU time for one: median {statistics.median(seconds):.2f} s, at most {max(seconds):.1f} s"
        )
        print("scopes:", ", ".join(f"{count} {word or 'constant'}" for word, count in scopes.most_common()))
        print("axioms:", ", ".join(sorted(axioms)))
    return len(seconds) == len(files) >= share * len(sample) and axioms <= set(AXIOMS)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("claims", type=Path, help="a file with one JSON claim on each line")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--sample", type=int, default=100, help="how many claims to draw")
    parser.add_argument("--only", action="append", metavar="TAG", help="leave out claims with any other tag")
    parser.add_argument("--share", type=float, default=0.8, help="the part of the sample that must export")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="work here, and reuse the compiled library")
    options = parser.parse_args()
    try:
        records = [json.loads(line) for line in options.claims.read_text().splitlines() if line.strip()]
    except (OSError, ValueError) as error:
        parser.error(f"cannot read {options.claims}: {error}")
    tagged = [r for r in records if not options.only or set(r.get("tags", ())) <= set(options.only)]
    pool = [record for record in tagged if "claim" in record and eligible(record)]
    sample = random.Random(options.seed).sample(pool, max(0, min(options.sample, len(pool))))
    if not sample:
        parser.error("the sample is empty")
    print(f"{platform.machine()}, Python {platform.python_version()}")
    print(f"{len(pool)} of {len(tagged)} claims are elementary and real; seed {options.seed}", flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not measure(sample, options.keep or Path(scratch), options.share))


if __name__ == "__main__":
    main()
