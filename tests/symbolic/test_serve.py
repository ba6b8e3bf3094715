"""`zerocert serve --stdio`, as a client sees it."""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest

import zerocert

COMMAND = [sys.executable, "-m", "zerocert", "serve"]


@contextmanager
def server(*options):
    """A function that sends one line and waits for its answer, while the input stays open."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with (
        ThreadPoolExecutor(1) as reader,
        subprocess.Popen([*COMMAND, "--stdio", *options], **pipes) as process,
    ):

        def ask(request):
            process.stdin.write(
                (request if isinstance(request, bytes) else json.dumps(request).encode()) + b"\n"
            )
            process.stdin.flush()
            return json.loads(reader.submit(process.stdout.readline).result(timeout=120))

        try:
            yield ask
            assert process.communicate(timeout=60)[0] == b""
            assert process.returncode == 0
        finally:
            process.kill()


@pytest.fixture(scope="module")
def ask():
    with server() as function:
        yield function


def test_an_answer_holds_the_id_and_a_certificate_that_checks(ask):
    answer = ask({"id": 7, "claim": "sin²θ + cos²θ = 1"})
    assert (answer["id"], answer["verdict"]) == (7, "zero")
    assert answer["claim"] == "sin(theta)**2 + cos(theta)**2 == 1"
    assert zerocert.check(answer["certificate"])


def test_requests_have_the_fields_of_an_audit(ask):
    assert ask({"lhs": "sqrt(x^2)", "rhs": "x", "at": {"x": -2}})["verdict"] == "nonzero"
    assert ask({"equation": "2*x*y' == y"})["verdict"] == "algebraic"


@pytest.mark.parametrize(
    "line",
    [b"{", b"\xff\xfe\x00", b"[]", b"null", b"# note", b'["x", "y"]', b'{"claim": "x +"}', b"[" * 100_000],
    ids=lambda line: ascii(line[:12]),
)
def test_a_bad_line_gets_one_error_and_the_next_its_own_answer(ask, line):
    answer = ask(line)
    assert (answer["verdict"], answer["certificate"]) == ("error", None)
    assert "line" in answer["reason"]
    assert ask(b'\n\xef\xbb\xbf{"id": "next", "claim": "x == x"}\r')["id"] == "next"


def test_certificates_go_to_a_folder_whatever_the_id(tmp_path):
    with server("--out", str(tmp_path / "out")) as ask:
        answer = ask({"id": "../../escape", "claim": "x + x == 2*x"})
    assert [str(path) for path in tmp_path.rglob("*.json")] == [answer["certificate"]]
    assert zerocert.check(answer["certificate"])


def test_the_server_outlives_a_time_limit():
    with server("--timeout", "1e-9") as ask:
        assert ask({"claim": "sin(x)**2 + cos(x)**2 == 1"})["verdict"] == "unknown"
        assert ask(b"{")["verdict"] == "error"


def test_the_transport_must_be_named():
    run = subprocess.run(COMMAND, capture_output=True, text=True, stdin=subprocess.DEVNULL)
    assert (run.returncode, "--stdio" in run.stderr) == (2, True)
