import os
import subprocess
import sys

import pytest

from tests.conftest import ROOT

# Runs the main job and every other kernel, then tells how often Numba compiled anything after the warm-up.
SCRIPT = """
import sys, nullmodels as nm
from numba.core import event
from nullmodels.kernels.warmup import SAMPLING, ensure_compiled
from nullmodels.nulls import ready_for
ensure_compiled(*SAMPLING, "climb", "clustering")
plain = ready_for(set())
with event.install_recorder("numba:compile") as compiled:
    nm.compare("lesmis", plain, metrics=["diameter", "mean_path_length", "outbreak_size=0.2"], n=2, n_jobs=1)
    nm.evolve([3, 3, 2, 2, 2, 2], nm.Clustered(target=0))
    nm.compare("karate", n=2)
    nm.explain("florentine", n=3).save("out")
print(nm.__file__, len(compiled.buffer))
"""


@pytest.mark.slow
def test_the_wheel_runs_outside_the_checkout_compiles_once_and_never_writes_to_itself(tmp_path):
    site = tmp_path / "site"
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-index", "--no-build-isolation"]
    subprocess.run([*pip, "--target", site, ROOT], check=True, timeout=200)
    installed = sorted(site.rglob("*"))
    environment = {**os.environ, "PYTHONPATH": str(site), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    for announced in (True, False):
        command = [sys.executable, "-c", SCRIPT.replace('"out"', f'"out{announced}"')]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=300)
        assert done.stdout.split() == [str(site / "nullmodels/__init__.py"), "0"], done.stderr
        assert ("Compiling" in done.stderr) == announced
    assert (tmp_path / "outTrue/report.pdf").exists() and sorted(site.rglob("*")) == installed
