import warnings
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings
from mpmath import mp

from precision_fapt.cli import main

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

#: Python does not show these to the user of a command.
UNSEEN = (DeprecationWarning, PendingDeprecationWarning, ImportWarning, ResourceWarning)


@pytest.fixture
def digits():
    """The digits to which two numbers agree. pytest.approx would call 1e-20 and 2e-20 equal."""

    def agreement(ours, expected):
        with mp.workdps(1200):
            ours, expected = mp.convert(ours), mp.convert(expected)
            assert mp.isfinite(ours) and mp.isfinite(expected) and expected
            return float(-mp.log10(abs(ours / expected - 1)))

    return agreement


@pytest.fixture
def fapt(capsys, tmp_path, monkeypatch):
    """Run a command line in an empty folder. ``err`` holds Python's warnings too, which pytest would take."""
    monkeypatch.chdir(tmp_path)

    def run(line, *more):
        with warnings.catch_warnings(record=True, action="always") as caught:
            status = main([*line.split(), *map(str, more)])
        out, err = capsys.readouterr()
        for warning in caught:
            details = (warning.message, warning.category, warning.filename, warning.lineno)
            if issubclass(warning.category, UNSEEN):
                warnings.warn_explicit(*details)
            else:
                err += warnings.formatwarning(*details)
        return SimpleNamespace(status=status, out=out, err=err)

    return run
