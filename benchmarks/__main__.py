"""Run the speed benchmarks, and print the table of the documentation's page on performance.

`python -m benchmarks` runs all the parts, and `python -m benchmarks PART...` runs the named ones.
"""

import compileall
import importlib
import sys

import nullmodels
from benchmarks.common import require_data, show
from nullmodels.kernels.warmup import GROUPS, ensure_compiled

# The name of each part, and its module in benchmarks.speed. A module is imported only if its part is run, so that one
# part can be run without the programs that the others are timed against.
PARTS = {
    "explain": "explain",
    "costs": "costs",
    "commands": "commands",
    "kernels": "kernels",
    "reading": "reading",
    "reports": "reports",
    "scale": "scale",
    "reach": "reach",
    "chains": "chains",
    "kind_metrics": "metrics",
    "kind_nulls": "nulls",
    "caches": "caches",
    "counts": "counts",
    "raw_nulls": "groups_and_distance",
}

if unknown := set(sys.argv[1:]) - set(PARTS):
    sys.exit(f"Unknown part {unknown.pop()}. Choose from: {', '.join(PARTS)}.")
require_data()
modules = [importlib.import_module(f"benchmarks.speed.{PARTS[name]}") for name in sys.argv[1:] or PARTS]
compileall.compile_dir(nullmodels.__path__[0], quiet=1)  # as an installation does, even under PYTHONDONTWRITEBYTECODE
ensure_compiled(*GROUPS)
show([("Work", "Peer", "Measured (ours, peer's)"), ("---",) * 3])
for module in modules:
    show(module.rows())
