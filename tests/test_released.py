"""What was released keeps working. The data were recorded from release 0.1.0, and are never refreshed."""

import inspect
import json
import pkgutil
from pathlib import Path

import pytest
from mpmath import mp, nstr

import precision_fapt
from precision_fapt.cli import fapt
from precision_fapt.suite.registry import CHECKS, load

RELEASED = json.loads((Path(__file__).parent / "data/released-0.1.0.json").read_text(encoding="utf-8"))


def shown(x):
    if isinstance(x, dict):
        return [[key, shown(value)] for key, value in x.items()]
    if isinstance(x, list | tuple):
        return ["list" if isinstance(x, list) else "tuple", *map(shown, x)]
    return x if isinstance(x, int | str) else nstr(x, 14)


@pytest.mark.parametrize("name", RELEASED["signatures"])
def test_a_released_call_still_binds(name):
    thing, before = pkgutil.resolve_name(name), RELEASED["signatures"][name]
    if before is None:
        assert inspect.isclass(thing)
        return
    now = inspect.signature(thing).parameters
    for position, (argument, kind, default) in enumerate(before):
        assert now[argument].kind.name == kind
        assert default in (None, repr(now[argument].default))
        assert not kind.startswith("POSITIONAL") or list(now)[position] == argument
    added = [now[argument] for argument in now.keys() - {argument for argument, _, _ in before}]
    assert all(new.default is not new.empty or new.kind == new.VAR_KEYWORD for new in added)


def test_the_released_errors_keep_their_bases():
    assert issubclass(precision_fapt.InputError, ValueError)
    assert issubclass(precision_fapt.PrecisionError, ArithmeticError)


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_a_released_flag_keeps_its_default(command):
    now = {flag: option.default for option in fapt.commands[command].params for flag in option.opts}
    for flag, default in RELEASED["flags"][command].items():
        assert default in (None, now[flag])


def released_inputs(found, recorded):
    """A later release may state more of its assumptions, between those that were recorded."""
    if isinstance(found, tuple):
        return released_inputs(found[0], recorded[1]), *found[1:]
    return {name: text for name, text in found.items() if name in dict(recorded)}


@pytest.mark.filterwarnings("ignore::precision_fapt.DoubtfulInput")
@pytest.mark.parametrize("call", RELEASED["values"])
def test_a_released_default_gives_its_value(call):
    found, recorded = eval(call, {**vars(precision_fapt), "mp": mp}), RELEASED["values"][call]
    assert shown(released_inputs(found, recorded) if ".inputs" in call else found) == recorded


def test_the_released_checks_keep_their_points():
    load()
    for id, points in RELEASED["checks"].items():
        now = {", ".join(f"{name}={value}" for name, value in point.items()) for point in CHECKS[id].over}
        assert set(points) <= now, id
