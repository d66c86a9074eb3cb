import os
from pathlib import Path

import pooch
import pytest

import real_data

ROOT = Path(__file__).resolve().parent.parent
DATA = real_data.folder()


class DataFolder:
    """The folder of real networks, or one of its subfolders.

    `data / "kinds" / "finches.csv"` gives the path of that file, and skips the test if the file is absent. A file that
    is not in real_data/files.toml fails the test, since `make data` would not get it for anyone else.
    """

    def __init__(self, root, prefix=""):
        self.root, self.prefix = root, prefix

    def __truediv__(self, part):
        name = self.prefix + part
        if any(listed.startswith(f"{name}/") for listed in real_data.FILES):
            return DataFolder(self.root, f"{name}/")
        if name not in real_data.FILES:
            pytest.fail(f"{name} is not in real_data/files.toml. Add it there, with its source and terms.")
        if not (self.root / name).is_file():
            pytest.skip(f"{name} is not in {self.root}. {real_data.remedy(self.root)}")
        return self.root / name


@pytest.fixture(scope="session")
def data():
    return DataFolder(DATA)


@pytest.fixture
def real_networks(data, monkeypatch):
    """Make catalogue names resolve to files in the data folder, and skip the test where one would be downloaded."""

    def instead_of_downloading(url, *arguments, **keywords):
        name = next((name for name, file in real_data.FILES.items() if file.source.url() == url), url)
        pytest.fail(f"{data / name} has the wrong checksum. Delete it and run `make data`.")

    monkeypatch.setenv("NULLMODELS_DATA", str(data.root))
    monkeypatch.setattr(pooch, "retrieve", instead_of_downloading)
    return data


def pytest_configure():
    from nullmodels.kernels.warmup import SAMPLING, ensure_compiled

    os.environ.setdefault("MPLBACKEND", "agg")
    ensure_compiled(*SAMPLING, "climb")
