import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("NULLMODELS_DATA") or ROOT.parent / "shared" / "data")


@pytest.fixture(scope="session")
def data():
    """The folder of real networks, which is no part of the repository."""
    if not (DATA / "networks.csv").is_file():
        pytest.skip("the real networks are absent: set NULLMODELS_DATA to their folder")
    return DATA


@pytest.fixture
def real_networks(data, monkeypatch):
    """Catalogue names resolve to files at hand, so that nothing is downloaded."""
    monkeypatch.setenv("NULLMODELS_DATA", str(data))
    return data


def pytest_configure():
    from nullmodels.kernels.warmup import SAMPLING, ensure_compiled

    os.environ.setdefault("MPLBACKEND", "agg")
    ensure_compiled(*SAMPLING, "climb")
