"""`python -m benchmarks [PART...]` prints the table of docs/performance.md."""

import compileall
import sys

import nullmodels
from benchmarks import (
    caches,
    chains,
    commands,
    costs,
    counts,
    explain,
    kernels,
    kind_metrics,
    kind_nulls,
    raw_nulls,
    reach,
    reading,
    reports,
    scale,
)
from benchmarks.common import require_data, show
from nullmodels.kernels.warmup import GROUPS, ensure_compiled

PARTS = {
    "explain": explain,
    "costs": costs,
    "commands": commands,
    "kernels": kernels,
    "reading": reading,
    "reports": reports,
    "scale": scale,
    "reach": reach,
    "chains": chains,
    "kind_metrics": kind_metrics,
    "kind_nulls": kind_nulls,
    "caches": caches,
    "counts": counts,
    "raw_nulls": raw_nulls,
}

if unknown := set(sys.argv[1:]) - set(PARTS):
    sys.exit(f"Unknown part {unknown.pop()}. Choose from: {', '.join(PARTS)}.")
require_data()
compileall.compile_dir(nullmodels.__path__[0], quiet=1)  # as an installation does, even under PYTHONDONTWRITEBYTECODE
ensure_compiled(*GROUPS)
show([("Work", "Peer", "Measured (ours, peer's)"), ("---",) * 3])
for name in sys.argv[1:] or PARTS:
    show(PARTS[name].rows())
