"""Mutation testing of the checker.

    python tests/mutation/run.py [GROUP or FILE]...

The tests run once, to see which statements each reaches. Then each mutant gets a forked process and the
tests that reach it, the likeliest killers first. A test kills by failing, or by taking five times as long.
The survivors are printed. The exit status is 1 if fewer than 95% of a group are killed.
"""

import argparse
import gc
import importlib
import os
import pickle
import resource
import signal
import sys
import tempfile
import time
import traceback
from collections import defaultdict
from pathlib import Path

import pytest
from _pytest.runner import runtestprotocol
from mutants import Module, position, reached

import zerocert_check

PACKAGE, TESTS = Path(zerocert_check.__file__).parent, Path(__file__).resolve().parents[1]
TARGET = 0.95
GROUPS = {
    "arithmetic": ["polynomial.py", "algebra.py", "terms.py", "series.py", "intervals.py", "boxes.py"],
    "reading": ["grammar.py", "document.py", "limits.py", "command.py", "errors.py"],
    "table": ["table/*.py"],
    "algebraic": ["algebraic/*.py"],
}
SUITES = {"table": ["table"], "algebraic": ["algebraic"], "arithmetic": ["checker/arithmetic"]}
SUITES["reading"] = SUITES["arithmetic"]


def files_by_group():
    """Whatever is in no other group counts among the rules."""
    groups = {
        name: [p for glob in globs for p in sorted(PACKAGE.glob(glob))] for name, globs in GROUPS.items()
    }
    others = set(PACKAGE.rglob("*.py")).difference(*groups.values(), [PACKAGE / "__main__.py"])
    return {"rules": sorted(others), **groups}


def forked(generator):
    """What a generator yields in a child process, until it ends or the process dies."""
    with tempfile.TemporaryFile() as file:
        if not (child := os.fork()):
            try:
                for value in generator:
                    os.write(file.fileno(), pickle.dumps(value))
            except BaseException:
                traceback.print_exc()
            finally:
                os._exit(0)
        os.waitpid(child, 0)
        size, values = file.tell(), []
        file.seek(0)
        while file.tell() < size:
            values.append(pickle.load(file))
        return values


def passes(test):
    return not any(report.failed for report in runtestprotocol(test, log=False, nextitem=None))


def survey(modules, tests):
    """The CPU time of each test, and the places that it reaches."""
    for module in modules:
        module.add_probes()
    for test in tests:
        reached.clear()
        start = time.process_time()
        if not passes(test):
            print(f"{test.nodeid} fails with no mutant", file=sys.stderr)
            return
        yield time.process_time() - start, set(reached)


def trial(mutant, tests, seconds):
    """The id of each test as it starts, and None if all pass."""
    resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
    mutant.apply()
    for test in tests:
        yield test.nodeid
        signal.setitimer(signal.ITIMER_PROF, 0.5 + 5 * seconds[test])
        if not passes(test):
            return
    yield None


class Mutation:
    """A pytest plugin that takes over once the tests are collected."""

    def __init__(self, paths, options):
        self.paths, self.options, self.killed, self.total = paths, options, 0, 0

    def pytest_runtestloop(self, session):
        if session.testsfailed:
            pytest.exit("the tests cannot be collected")
        names = [path.relative_to(PACKAGE).as_posix() for path in self.paths]
        for name in names:
            importlib.import_module(f"zerocert_check.{name[:-3].replace('/', '.')}".removesuffix(".__init__"))
        gc.unfreeze()  # `Module` finds functions through the collector, which does not list frozen ones.
        modules = list(map(Module, names, self.paths))
        session.config._tmp_path_factory.getbasetemp()
        gc.freeze()
        surveyed = forked(survey(modules, session.items))
        if len(surveyed) < len(session.items):
            pytest.exit("the tests must pass first")
        self.seconds, self.reaching = {}, defaultdict(list)
        for test, (seconds, places) in zip(session.items, surveyed, strict=True):
            self.seconds[test] = seconds
            for place in places:
                self.reaching[place].append(test)
        for module in modules:
            key = f"mutation/{module.name}"
            session.config.cache.set(key, self.mutate(module, session.config.cache.get(key, {})))
        return True

    def mutate(self, module, remembered):
        """Try each mutant of a module, given the test that killed it last time. Return the killers."""
        killers, last_kill = {}, {}
        for number, mutant in enumerate(module.mutants(), 1):
            killer = remembered.get(mutant.name)
            if not (killer and self.options.survivors):
                tests = self.chosen(mutant, killer, last_kill)
                started = forked(trial(mutant, tests, self.seconds))
                if not started:
                    pytest.exit(f"cannot apply {mutant}")
                killer = started[-1]
            killers[mutant.name], last_kill[killer] = killer, number
            self.total, self.killed = self.total + 1, self.killed + bool(killer)
            if not killer:
                print(f"survived: {mutant}{'' if tests else ' (no test reaches it)'}", flush=True)
        return killers

    def chosen(self, mutant, killer, last_kill):
        """The tests for a mutant, in order, up to the budget. Leaving some out can only lower the score."""
        namesake = f"test_{Path(mutant.module.name).stem}.py"

        def promise(test):
            recent = last_kill.get(test.nodeid, 0)
            return test.nodeid != killer, -recent, test.path.name != namesake, self.seconds[test]

        tests, left = [], self.options.budget
        for test in sorted(self.reaching[mutant.module.name, position(mutant.place)], key=promise):
            if left > 0:
                tests.append(test)
                left -= self.seconds[test]
        return tests


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument(
        "parts", nargs="*", default=["arithmetic", "rules"], help="such as `table` or `cells.py`"
    )
    parser.add_argument("--budget", type=float, default=1.5, help="seconds of tests for each mutant")
    parser.add_argument("--survivors", action="store_true", help="count as killed what the last run killed")
    options, groups, status = parser.parse_args(), files_by_group(), 0
    for part in options.parts:
        group = next(
            (name for name, paths in groups.items() if part == name or PACKAGE / part in paths), None
        )
        if group is None:
            parser.error(f"{part} is no file of the checker, nor one of {', '.join(groups)}")
        mutation = Mutation(groups.get(part, [PACKAGE / part]), options)
        suites = [str(TESTS / suite) for suite in SUITES.get(group, ["checker"])]
        if pytest.main([*suites, "-qq", "--tb=no", "--assert=plain", "--capture=sys"], plugins=[mutation]):
            return 2
        score = mutation.killed / max(mutation.total, 1)
        print(f"{part}: {mutation.killed} of {mutation.total} mutants killed, {score:.1%}", flush=True)
        status |= score < TARGET
    return status


if __name__ == "__main__":
    sys.exit(main())
