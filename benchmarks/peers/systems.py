"""How each system is started and asked. Only zerocert is told `at`, `where` and `assume`."""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from .dialogue import Dialogue
from .translation import FRICAS, MAXIMA, Untranslatable

Record = dict[str, Any]
WARM_UP: Record = {"claim": "diff(sin(x)*log(x) + sqrt(x)*exp(x), x) == atan(x)", "at": {"x": "1/3"}}
START_UP = 60  # seconds, which are not counted


class Answer(NamedTuple):
    verdict: str
    seconds: float
    megabytes: float = 0.0
    check_seconds: float | None = None
    certificate_bytes: int | None = None


class System:
    """One process, started again only after it has run out of time."""

    pattern = r"ANSWER (\w+)\s"

    def __init__(self, limit: float) -> None:
        self.limit = limit
        self._dialogue: Dialogue | None = None

    def command(self) -> list[str]:
        raise NotImplementedError

    def preamble(self) -> str:
        return ""

    def question(self, claim: str) -> str:
        raise NotImplementedError

    def message(self, record: Record) -> str:
        if record.get("where"):
            raise Untranslatable("where")
        return self.question(record["claim"])

    def read(self, said: str, measured: Answer) -> Answer:
        return measured._replace(verdict=said)

    def decide(self, record: Record) -> Answer:
        try:
            message = self.message(record)
        except Untranslatable:
            return Answer("unknown", 0.0)
        if self._dialogue is None:
            self._dialogue = Dialogue(self.command())
            if not self._dialogue.ask(self.preamble() + self.message(WARM_UP), self.pattern, START_UP)[0]:
                raise RuntimeError(f"{self.command()[0]} does not answer")
        found, seconds = self._dialogue.ask(message, self.pattern, self.limit + 0.1)
        measured = Answer("unknown", min(seconds, self.limit), self._dialogue.peak_megabytes())
        if not found:
            self.close()
        return self.read(found[1], measured) if found and seconds < self.limit else measured

    def close(self) -> None:
        if self._dialogue is not None:
            self._dialogue.close()
        self._dialogue = None


class Zerocert(System):
    """Its time covers reading, proving and checking. Checking is then timed again, alone."""

    pattern = r"(?m)^(\{.*\})\n"

    def command(self) -> list[str]:
        return [sys.executable, "-m", "zerocert", "serve", "--stdio", "--timeout", "600"]

    def message(self, record: Record) -> str:
        return json.dumps({key: record[key] for key in ("claim", "at", "where", "assume") if key in record})

    def read(self, said: str, measured: Answer) -> Answer:
        from zerocert_check import check
        from zerocert_check.document import canonical, loads

        reply = json.loads(said)
        if not reply["certificate"]:
            return measured._replace(verdict=reply["verdict"])
        stored, started = canonical(reply["certificate"]), time.process_time()
        verdict = check(loads(stored)).verdict
        seconds = time.process_time() - started
        return measured._replace(verdict=verdict, check_seconds=seconds, certificate_bytes=len(stored))


class SympySimplify(System):
    function = "simplify"

    def command(self) -> list[str]:
        return [
            sys.executable,
            str(Path(__file__).with_name("sympy_server.py")),
            self.function,
            str(self.limit),
        ]

    def question(self, claim: str) -> str:
        return claim


class SympyEquals(SympySimplify):
    function = "equals"


class Maxima(System):
    """Four simplifiers in turn, until one of them leaves a rational number."""

    def command(self) -> list[str]:
        return ["maxima", "--very-quiet"]

    def preamble(self) -> str:
        return """display2d: false$ trigsimp(cos(t)^2 + sin(t)^2)$
        viaexp(u) := radcan(exponentialize(u))$
        judge(given) := block([left, verdict: "unknown"],
          if given # [] then for simplifier in [ratsimp, radcan, viaexp, trigsimp] while verdict = "unknown" do (
            left: errcatch(apply(simplifier, given)),
            if left = [0] then verdict: "zero" elseif left # [] and ratnump(left[1]) then verdict: "nonzero"),
          ?princ(sconcat("ANS", "WER ", verdict)), ?terpri(), ?finish\\-output())$
        """

    def question(self, claim: str) -> str:
        return f"judge(errcatch({MAXIMA.difference(claim)}))$"


class Fricas(System):
    """`normalize`, over the complex numbers if the claim has `I`."""

    def command(self) -> list[str]:
        return ["fricas", "-nosman"]

    def preamble(self) -> str:
        return "".join(f")set messages {what}\n" for what in ("autoload off", "type off", "prompt none"))

    def question(self, claim: str) -> str:
        difference = FRICAS.difference(claim)
        ring, normal = (
            ("Complex Integer", "complexNormalize") if "%i" in difference else ("Integer", "normalize")
        )
        return f""")clear all
R := Expression {ring};
said : String := "unknown";
left := {normal}(({difference})::R);
said := (zero?(left@R) => "zero"; empty? kernels(left@R) => "nonzero"; "unknown");
output concat ["ANS", "WER ", said]
)lisp (finish-output)"""


SYSTEMS: dict[str, Callable[[float], System]] = {
    "sympy-simplify": SympySimplify,
    "sympy-equals": SympyEquals,
    "maxima": Maxima,
    "fricas": Fricas,
    "zerocert": Zerocert,
}
