"""One copy of the product on trial: do its values differ from the record, and does a check notice?"""

import json
import random
import signal
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from mpmath import mp

from precision_fapt import evaluate, scan
from precision_fapt.suite.results import Settings
from precision_fapt.suite.runner import chosen_checks, perform

_DIGITS = 8


def probes() -> list[tuple[str, dict[str, Any]]]:
    """Seeded requests that owe nothing to the points of the checks."""
    draw, found = random.Random(1), []
    for k in range(20):
        nf, loops, L, nu = 3 + k % 4, 1 + k % 5, f"{draw.uniform(-6, 9):.2f}", f"{draw.uniform(0.1, 4):.2f}"
        fixed = {"nf": nf, "loops": loops}
        image = {**fixed, "L": L, "nu": nu, "nu1": k % 3}
        scheme = {"loops": loops, "alpha_s_mz": "0.117", "matching": ("continuous", "msbar", "pole")[k % 3]}
        channel, space = ("vector", "scalar")[k % 2], ("euclidean", "minkowski")[k // 2 % 2]
        requests: list[tuple[str, dict[str, Any]]] = [
            *((name, image) for name in ("rho", "euclidean", "minkowski", "gamma2", "gamma3", "landau-cut")),
            ("coupling", {**fixed, "L": f"{L}-{nu}i"}),
            ("fopt", {**image, "L": 7, "order": 5}),
            ("sum", {**image, "space": space, "order": ("all", 4, 7)[k % 3]}),
            (space, {**scheme, "nf": "global", "L": L, "nu": nu}),
            (
                "alpha-s",
                {
                    **scheme,
                    "Q": 1 + k * k,
                    "solution": ("anchored" if loops < 4 else "exact", "exact", "expanded")[k % 3],
                },
            ),
            ("running-mass", {**scheme, "nf": "global", "Q": 2 + k * k, "mass": "0.1", "mass_at": 3}),
            (
                "scheme-sum",
                {**fixed, "channel": channel, "alpha_s": "0.2", "scheme": ("fopt", "cipt", "fapt")[k % 3]},
            ),
            (
                "coefficient",
                {
                    "channel": channel,
                    "n": 2 + k % 3,
                    "nf": nf,
                    "estimate": ("known", "nna", "inna-upper")[k // 7],
                },
            ),
        ]
        found += requests
    return [
        *found,
        *(("euclidean", {"L": "1+2i", "loops": loops, "nf": nf}) for loops in (1, 2) for nf in (4, "global")),
        *(
            ("minkowski", {"L": 1, "loops": loops, "solution": name})
            for loops, name in ((2, "iterative"), (3, "pade"))
        ),
        *(
            ("sum", {"L": 3, "nu": "1.2", "route": "paper", "space": space})
            for space in ("euclidean", "minkowski")
        ),
        *(
            ("sum", {"L": 5, "nu1": nu1, "route": "paper", "space": "minkowski", "loops": 2})
            for nu1 in (0, "0.6")
        ),
        *(("lambda-from-r", {"ratio": "1.04", "loops": loops}) for loops in (1, 2)),
        *(("pole-mass", {"mass": "4.2", "loops": loops}) for loops in (1, 2)),
        ("gamma2", {"L": "0.19037", "nu": 40, "loops": 2}),
        ("moment", {"model": lambda t: mp.exp(-t * t), "n": 4}),
        ("sum", {"L": 4, "model": lambda t: mp.exp(-t * t), "space": "minkowski"}),
        ("sum", {"L": 4, "series": "2,5,21,140"}),
        *(("coefficient", {"series": "1,3,15,110", "n": n, "estimate": "pms"}) for n in (3, 4, 5)),
        ("higgs-width", {"mh": 110, "mass": "4.2", "alpha_s_mz": "0.119", "loops": 3}),
        *(("tau-moment", {"alpha_s": "0.31", "loops": 4, "scheme": name}) for name in ("fopt", "cipt")),
        *(
            ("fit", {"family": name, "series": "1,3,15,110", "parameter": "c"})
            for name in ("higgs", "vector")
        ),
        ("sum", {"L": 2, "nu": "-8.5"}),
        ("higgs-width", {"mh": 140}),
        ("adler", {"Q2": 4}),
        ("r-ratio", {"s": 7, "loops": 2}),
        *_further_routes(),
    ]


def _further_routes() -> Iterator[tuple[str, dict[str, Any]]]:
    scheme = {"alpha_s_mz": "0.117", "loops": 3, "matching": "pole"}
    own = {"series": "2,7,31,230", "d1": "0.7"}
    for mass in (
        {"mass": "4.1"},
        {"mhat": 8},
        {"mass": "4.1", "coefficients": "active"},
        {"mass": 4, "nf": 4},
    ):
        yield from (("higgs-width", {"mh": mh, "order": 3, **mass, **scheme}) for mh in (3, 300))
    for name in ("adler", "r-ratio"):
        yield name, {"Q": 3, "order": 3, "coefficients": "active", **scheme}
    for name in ("fopt", "cipt", "fapt"):
        yield (
            "tau-moment",
            {"alpha_s": "0.29", "loops": 3, "scheme": name, "xi": "1.4", "weight": "2,1,-3", **own},
        )
        yield "scheme-sum", {"alpha_s": "0.17", "channel": "scalar", "scheme": name, "xi": "0.7"}
    for name in ("rho", "euclidean", "minkowski", "fopt"):
        yield from ((name, {"L": 11, "nu": nu, "log": 2, "loops": 3, "norm": "alpha_s"}) for nu in (1, "0.8"))
    for name in ("euclidean", "minkowski", "sum"):
        inputs = {"L": "0.6", "nu": "0.8", "nu1": "1.4", "loops": 2, "norm": "alpha_s/pi", "derivative": 4}
        yield from ((name, inputs | more) for more in ({}, {"log": 1}, {"certify": True}))
    for way in ("series", "inverse"):
        moved = {"threshold_ratios": "1.3,0.7,2", "downward": way, "nf": "global", **scheme}
        yield from (("running-mass", {"Q": Q, "mass": 3, "mass_at": 30, **moved}) for Q in (2, 900))
    yield "sum", {"L": 6, "d0": 3, "nu": "0.3", "space": "minkowski", **own}
    yield from (("euclidean", {axis: "3:5:140", "Lambda": "0.4"}) for axis in ("Q", "Q2"))
    yield "sum", {"L": "4.1:5.9:140", "space": "minkowski", "order": 2}
    for name in ("rho", "euclidean", "minkowski", "gamma2", "gamma3", "landau-cut", "sum"):
        yield name, {"L": "-0.7", "nu": "1.6", "nu1": "0.3", "loops": 3, "certify": True}
    for name, point in (("higgs-width", {"mh": 130, "mass": "4.3"}), ("adler", {"Q": 3})):
        yield name, {"order": 2, "coefficients": "known", "certify": True, **point, **scheme}


def _allow(seconds: int) -> None:
    """Of processor time. A mutant that runs on and on has changed a value, and cannot pass."""

    def give_up(*_: object) -> None:
        raise TimeoutError

    signal.signal(signal.SIGVTALRM, give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)


def _value(name: str, inputs: dict[str, Any]) -> str:
    _allow(20)
    try:
        is_scan = any(":" in str(inputs.get(axis)) for axis in ("L", "Q", "Q2"))
        run: dict[str, Any] = {"dps": _DIGITS + 1, "engine": "flint", **inputs}
        return mp.nstr((scan(name, **run)[50] if is_scan else evaluate(name, **run)).value, _DIGITS)
    except Exception as refusal:
        return type(refusal).__name__


def _fails(id: str, point: dict[str, Any]) -> bool:
    _allow(40)
    found = perform(Settings(30, "mpmath", False, ()), (id, point))
    return isinstance(found, list) and any(finding.verdict == "fail" for finding in found)


def main(record: Path, mutated: str) -> None:
    """Write the record if there is none. Else print ``changed`` if a value is, and then the first check that fails."""
    if record.exists():
        known = json.loads(record.read_text())
        # The paper's nested formulas take longer than all the rest.
        pairs = zip(probes(), known["values"], strict=True)
        if all(
            _value(*probe) == value for probe, value in pairs if "route" not in probe[1] or "paper" in mutated
        ):
            return
        print("changed", flush=True)
    tasks = [(check.id, point) for check in chosen_checks(()) for point in check.over]
    if record.exists():
        # The quickest first: the verdict is the same, and comes sooner.
        ordered = (tasks[k] for k in sorted(range(len(tasks)), key=known["seconds"].__getitem__))
        print(next((id for id, point in ordered if _fails(id, point)), "survived"))
        return
    seconds = []
    for task in tasks:
        start = time.process_time()
        if _fails(*task):
            sys.exit(f"{task[0]} fails without a mutation")
        seconds.append(time.process_time() - start)
    record.write_text(json.dumps({"values": [_value(*probe) for probe in probes()], "seconds": seconds}))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
