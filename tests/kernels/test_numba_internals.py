import ast
import os
import re
import subprocess
import sys

import numba
import pytest

from nullmodels.kernels import numba_internals as internals
from tests.conftest import ROOT

COMMAND_LINE = "from nullmodels.__main__ import main; main()"
PUBLIC = {"numba.njit", "numba.types", "numba.extending.intrinsic", "numba.__version__"}
PUBLIC_OPTIONS = {"cache", "nogil", "error_model", "inline"}


def python(*statements, arguments=(), **environment):
    command = [sys.executable, "-c", "\n".join(statements), *arguments]
    return subprocess.run(command, env=os.environ | environment, cwd=ROOT, capture_output=True, text=True, timeout=200)


def without(part):
    """Return code that removes a part from Numba, or from the base class that has it."""
    owner, _, name = part.rpartition(".")
    return (
        f"import pkgutil; owner = pkgutil.resolve_name({owner!r})\n"
        f"for each in getattr(owner, '__mro__', [owner]):\n"
        f"    if {name!r} in vars(each): delattr(each, {name!r})"
    )


def assert_plain_message(done, part):
    assert done.returncode == 1 and "Traceback" not in done.stderr, done.stderr
    assert done.stderr.startswith("Error: nullmodels needs"), done.stderr
    assert part in done.stderr and f"Numba {numba.__version__}" in done.stderr and "pip install" in done.stderr


@pytest.mark.slow
@pytest.mark.parametrize("part", internals.REQUIRED)
def test_a_part_that_has_gone_is_named_with_the_version_and_a_remedy(part):
    assert_plain_message(python(without(part), COMMAND_LINE, arguments=["describe", "karate"]), part)


def test_the_commands_that_import_numba_early_give_the_same_message():
    part = "numba.config.CACHE_DIR"
    assert_plain_message(python(without(part), COMMAND_LINE, arguments=["compare", "karate"]), part)


@pytest.mark.slow
def test_an_array_without_its_data_pointer_gives_the_message_while_compiling(tmp_path):
    break_it = (
        "from nullmodels.kernels import numba_internals as internals; original = internals.array_data",
        "from types import SimpleNamespace; changed = SimpleNamespace(make_array=lambda kind: lambda *args: object())",
        "internals.array_data = lambda context, *rest: original(changed, *rest)",
    )
    done = python(*break_it, COMMAND_LINE, arguments=["describe", "karate"], NUMBA_CACHE_DIR=str(tmp_path))
    assert_plain_message(done, "make_array")


def test_the_installed_numba_has_every_part_that_saves_time():
    assert {*internals.LEAN, *internals.INLINED} == {"_nrt", "no_cfunc_wrapper", "forceinline", "no_cpython_wrapper"}
    done = python(
        "import sys; from nullmodels.cli import imports; print('numba' in sys.modules)",
        "imports.import_numba_without_blas()",
        "import numba; numba.njit(lambda: 0)(); print('scipy.linalg' in sys.modules)",
    )
    assert done.stdout.split() == ["False", "False"], done.stderr


@pytest.mark.slow
def test_parts_that_only_save_time_are_skipped_when_they_have_gone(tmp_path):
    done = python(
        without("numba.core.cpu.CPUTargetOptions"),
        "from nullmodels.kernels import numba_internals as internals; internals.BLAS_PROBE = 'numba.gone'",
        "from nullmodels.cli.imports import import_numba_without_blas; import_numba_without_blas()",
        "from nullmodels.graph import Graph; from nullmodels.kernels.measures.triangles import Census",
        "census = Census.of(Graph.from_edges([0, 0, 1, 2], [1, 2, 2, 3], range(4)))",
        "print(internals.LEAN, internals.INLINED, census.measure('transitivity'), census.measure('sv_transitivity'))",
        NUMBA_CACHE_DIR=str(tmp_path),
    )
    assert done.stdout.split() == ["{}", "{}", "0.6", "1.0"], done.stderr


def private_uses(source):
    """Yield each name, attribute or option in the source that is not a known public part of Numba."""
    for node in ast.walk(ast.parse(source)):
        names = []
        if isinstance(node, ast.Import):
            names = [each.name + (f".as.{each.asname}" if each.asname else "") for each in node.names]
        elif isinstance(node, ast.ImportFrom):
            names = [f"{node.module}.{each.name}" for each in node.names]
        elif isinstance(node, ast.Attribute):
            names = [ast.unparse(node)]
            if names[0].startswith(("context.", "self.context.")) and "intrinsic" in source:
                yield names[0]
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            names = [node.value]
        elif isinstance(node, ast.keyword):
            names = [node.arg or ""]
        elif isinstance(node, ast.Call) and ast.unparse(node.func) == "numba.njit":
            yield from (each.arg for each in node.keywords if each.arg and each.arg not in PUBLIC_OPTIONS)
        private = r"numba\.[\w.]+|_nrt|forceinline|no_\w+_wrapper"
        yield from (name for name in names if re.fullmatch(private, name) and name not in PUBLIC)


@pytest.mark.parametrize(
    "source",
    [
        "import numba.core.types",
        "import numba as nb",
        "from numba import config",
        "numba.config.CACHE_DIR",
        "import_module('numba.np.arraymath')",
        "numba.njit(no_rewrites=True)",
        "options = {'_nrt': False}",
        "intrinsic(lambda context: context.make_array(kind))",
    ],
)
def test_the_search_finds_each_kind_of_private_use(source):
    assert list(private_uses(source))


@pytest.mark.slow
def test_no_other_module_uses_a_private_part_of_numba():
    paths = [path for path in (ROOT / "nullmodels").rglob("*.py") if path.name != "numba_internals.py"]
    assert len(paths) > 100
    assert [(path.name, use) for path in paths for use in private_uses(path.read_text(encoding="utf-8"))] == []
