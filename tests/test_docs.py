"""The examples in the docs and the notebooks run, and the docs' links lead somewhere."""

import re
import shlex
import subprocess
import sys

import nbclient
import nbformat
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.io import savemat
from typer.testing import CliRunner

from benchmarks.synthetic import raw_data
from nullmodels.cli import app
from tests.conftest import ROOT

PAGES = [ROOT / "README.md", *sorted(page for page in ROOT.glob("docs/**/*.md") if page.parent.name != "site")]
EXAMPLE = re.compile(r"(<!-- not run.*-->\n)?```(python|sh|toml)\n((?s:.*?))```")
DATA_FILE = re.compile(r"<!-- saved as (\S+) -->\n```\n((?s:.*?))```")


def examples(page):
    return [(language, code) for skip, language, code in EXAMPLE.findall(page.read_text(encoding="utf-8")) if not skip]


def name_of(page):
    return page.relative_to(ROOT).as_posix()


@pytest.mark.slow
@pytest.mark.parametrize("page", list(filter(examples, PAGES)), ids=name_of)
def test_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "herds").mkdir()
    for seed, name in enumerate(["edges.csv", "herds/north.csv", "herds/south.csv"]):
        edges = nx.to_pandas_edgelist(nx.powerlaw_cluster_graph(30, 2, 0.5, seed=seed))
        edges.to_csv(tmp_path / name, index=False)
    rng = np.random.default_rng(1)
    raw_data.flocks(rng, 12, 40, days=4).to_csv(tmp_path / "flocks.csv")
    pd.DataFrame(rng.random((30, 2)), columns=["x", "y"]).to_csv(tmp_path / "places.csv", index_label="id")
    pd.DataFrame(np.corrcoef(rng.random((30, 9)))).to_csv(tmp_path / "kinship.csv")
    savemat(tmp_path / "correlations.mat", {"r": np.corrcoef(np.random.default_rng(1).normal(size=(25, 40)))})
    for name, content in DATA_FILE.findall(page.read_text(encoding="utf-8")):
        (tmp_path / name).write_text(content, encoding="utf-8")
    for language, code in examples(page):
        if language == "toml":
            (tmp_path / "study.toml").write_text(code, encoding="utf-8")
        elif language == "python":
            (tmp_path / "example.py").write_text(code, encoding="utf-8")
            done = subprocess.run([sys.executable, "example.py"], cwd=tmp_path, capture_output=True, timeout=300)
            assert done.returncode == 0, done.stderr.decode()
        else:
            for line in code.splitlines():
                program, *arguments = shlex.split(line, comments=True)
                done = CliRunner().invoke(app, arguments, catch_exceptions=False)
                assert program == "nullmodels" and done.exit_code == 0 and done.stdout, done.output


@pytest.mark.parametrize("page", [*PAGES, *ROOT.glob("[dr]*s/README.md")], ids=name_of)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.name)
def test_notebooks_run_and_draw(path, tmp_path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND")
    notebook = nbformat.read(path, as_version=4)
    nbclient.NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    plotting = [cell for cell in notebook.cells if ".plot(" in cell.source]
    assert plotting and all(any("image/png" in each.get("data", {}) for each in cell.outputs) for cell in plotting)
