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
    """Run a command line in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(line, *more):
        status = main([*line.split(), *map(str, more)])
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err)

    return run
