"""What was released keeps working. The data were recorded from releases 0.1.0 and 0.2.0, and are never refreshed."""

import csv
import inspect
import json
import pkgutil
from pathlib import Path

import pytest
from mpmath import mp, nstr

import precision_fapt
from precision_fapt import cli
from precision_fapt.suite.registry import CHECKS, load

RELEASES = [
    json.loads(path.read_text(encoding="utf-8"))
    for path in sorted(Path(__file__).parent.glob("data/released-*.json"))
]


def released(part):
    return [
        pytest.param(*entry, id=entry[0]) for release in RELEASES for entry in release.get(part, {}).items()
    ]


def shown(x):
    if isinstance(x, dict):
        return [[key, shown(value)] for key, value in x.items()]
    if isinstance(x, list | tuple):
        return ["list" if isinstance(x, list) else "tuple", *map(shown, x)]
    return x if isinstance(x, int | str) else nstr(x, 14)


@pytest.mark.parametrize(("name", "before"), released("signatures"))
def test_a_released_call_still_binds(name, before):
    thing = pkgutil.resolve_name(name)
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


@pytest.mark.parametrize(("command", "flags"), released("flags"))
def test_a_released_flag_keeps_its_default(command, flags):
    now = {flag: option.default for option in cli.fapt.commands[command].params for flag in option.opts}
    for flag, default in flags.items():
        assert default in (None, now[flag])


def released_inputs(found, recorded):
    """A later release may state more of its assumptions, between those that were recorded."""
    if isinstance(found, tuple):
        return released_inputs(found[0], recorded[1]), *found[1:]
    return {name: text for name, text in found.items() if name in dict(recorded)}


@pytest.mark.filterwarnings("ignore::precision_fapt.DoubtfulInput")
@pytest.mark.parametrize(("call", "recorded"), released("values"))
def test_a_released_default_gives_its_value(call, recorded):
    found = eval(call, {**vars(precision_fapt), "mp": mp})
    assert shown(released_inputs(found, recorded) if ".inputs" in call else found) == recorded


@pytest.mark.parametrize(("line", "start"), released("csv"))
def test_released_columns_keep_their_places(fapt, line, start):
    header, row = csv.reader(start)
    now = list(csv.reader(fapt(f"{line} --dps 8 --engine flint --format csv").out.splitlines()))
    assert now[0][: len(header)] == header
    for name, before, today in zip(header, row, now[1], strict=False):
        assert before == today or name in ("error", "digits_cancelled")


def test_the_released_checks_keep_their_points():
    load()
    for id, points in (entry.values for entry in released("checks")):
        now = {", ".join(f"{name}={value}" for name, value in point.items()) for point in CHECKS[id].over}
        assert set(points) <= now, id
