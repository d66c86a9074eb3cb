import os
import shutil
import subprocess
import sys

import numba
import pytest

from nullmodels.kernels.jit import cache_folder
from tests.conftest import ROOT


@pytest.mark.parametrize(("setting", "value"), [("CPU_NAME", "generic"), ("CPU_FEATURES", "-avx2")])
def test_each_kind_of_processor_has_its_own_kernels_and_ready_marker(setting, value, tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    here = cache_folder.__wrapped__()
    assert cache_folder.__wrapped__() == here
    monkeypatch.setattr(numba.config, setting, value)
    assert cache_folder.__wrapped__() != here


def test_an_edit_to_a_kernel_in_any_folder_compiles_them_afresh(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr("nullmodels.kernels.jit.__file__", str(tmp_path / "kernels/jit.py"))
    (tmp_path / "kernels/walks").mkdir(parents=True)
    (tmp_path / "kernels/walks/swaps.py").write_text("first")
    before = cache_folder.__wrapped__()
    (tmp_path / "kernels/walks/swaps.py").write_text("second")
    assert cache_folder.__wrapped__() != before


# Two groups share one small kernel. The script prints how often Numba compiled after the warm-up.
START = """
from numba.core import event
from nullmodels.kernels import warmup
from nullmodels.kernels.graphs.adjacency import mates
warmup.GROUPS.clear()
warmup.GROUPS.update(dict.fromkeys(("first", "second"), lambda: mates(warmup._path())))
{before}
warmup.ensure_compiled("{group}")
with event.install_recorder("numba:compile") as compiled:
    warmup.GROUPS["{group}"]()
print(len(compiled.buffer))
"""
STAMP_BY_TIME = """
import os
from numba.core.caching import _SourceFileBackedLocatorMixin as Locator
Locator.get_source_stamp = lambda self: (os.stat(self._py_file).st_mtime, os.stat(self._py_file).st_size)
"""
STAMP_BY_CONTENT = """
from numba.core.caching import _SourceFileBackedLocatorMixin as Locator
Locator.get_source_stamp = lambda self: open(self._py_file, "rb").read()
"""


@pytest.fixture
def announces(tmp_path):
    """Start a copy of the package, check that nothing compiles after the warm-up, and return whether it said so."""
    shutil.copytree(ROOT / "nullmodels", tmp_path / "nullmodels", ignore=shutil.ignore_patterns("__pycache__"))

    def start(group="first", numba_patch="", before="", **variables):
        command = [sys.executable, "-c", numba_patch + START.format(group=group, before=before)]
        environment = {**os.environ, "PYTHONPATH": str(tmp_path), "NUMBA_CACHE_DIR": str(tmp_path / "c"), **variables}
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=200)
        assert done.stdout.split() == ["0"], done.stderr
        return "Compiling" in done.stderr

    return start


def reinstall(folder):
    for path in folder.rglob("*.py"):
        os.utime(path, (1e9, 1e9))


@pytest.mark.slow
@pytest.mark.parametrize(("patch", "again"), [(STAMP_BY_TIME, True), (STAMP_BY_CONTENT, False)], ids=["time", "hash"])
def test_a_reinstall_is_announced_exactly_if_numba_compiles_again(patch, again, announces, tmp_path):
    assert announces(numba_patch=patch)
    reinstall(tmp_path)
    assert announces(numba_patch=patch) == again
    assert not announces(numba_patch=patch)


def test_a_reinstall_changes_the_folder_if_numba_cannot_be_asked_for_its_stamps(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr("nullmodels.kernels.jit.__file__", str(tmp_path / "jit.py"))
    monkeypatch.delattr("numba.core.caching._SourceFileBackedLocatorMixin")
    (tmp_path / "jit.py").write_text("same")
    before = cache_folder.__wrapped__()
    assert cache_folder.__wrapped__() == before
    reinstall(tmp_path)
    assert cache_folder.__wrapped__() != before


@pytest.mark.slow
@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
def test_a_deleted_file_is_compiled_again_in_the_warm_up(pattern, announces, tmp_path):
    assert announces()
    next(tmp_path.rglob(pattern)).unlink()
    assert announces()
    assert not announces()


@pytest.mark.slow
def test_a_marker_that_was_cut_short_is_not_believed(announces, tmp_path):
    assert announces()
    next(tmp_path.rglob("ready-first")).write_bytes(b"")
    assert announces()


@pytest.mark.slow
def test_a_kernel_that_is_only_in_memory_is_not_marked_as_cached(announces):
    assert announces("second", before="warmup.ensure_compiled('first'); import shutil; shutil.rmtree('c')")
    assert announces("second")


@pytest.mark.slow
def test_a_run_that_compiles_nothing_marks_nothing_for_other_runs(announces):
    announces(NUMBA_DISABLE_JIT="1")
    assert announces()


@pytest.mark.slow
def test_the_code_is_kept_with_its_markers_whatever_locator_numba_is_given(announces, tmp_path):
    assert announces(NUMBA_CACHE_LOCATOR_CLASSES="InTreeCacheLocator")
    assert not announces()
    assert not list((tmp_path / "nullmodels").rglob("*.nbi"))


EVERY_GROUP = """
import importlib, pkgutil, nullmodels.kernels as package
from nullmodels.kernels.warmup import GROUPS, ensure_compiled
ensure_compiled(*GROUPS)
for run in GROUPS.values():
    run()
for module in pkgutil.walk_packages(package.__path__, "nullmodels.kernels."):
    for name, each in vars(importlib.import_module(module.name)).items():
        if hasattr(each, "signatures") and each.stats.cache_path:
            print(f"{module.name}.{name}", len(each.signatures))
"""


@pytest.mark.slow
def test_every_kernel_is_compiled_by_some_group_for_one_set_of_types():
    done = subprocess.run([sys.executable, "-c", EVERY_GROUP], cwd=ROOT, capture_output=True, text=True, timeout=600)
    signatures = dict(map(str.split, done.stdout.splitlines()))
    assert done.returncode == 0 and len(signatures) > 40, done.stderr
    assert {name: count for name, count in signatures.items() if count != "1"} == {}
