import numba
import pytest

from nullmodels.kernels.jit import cache_folder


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
