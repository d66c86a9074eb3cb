"""`make docs` fails on a broken link. `make test` builds the real site; this builds a tiny one with its settings."""

import shutil
import subprocess
import sys

import pytest

from tests.conftest import ROOT

pytestmark = pytest.mark.skipif(not shutil.which("make"), reason="make is absent")


@pytest.fixture
def make_docs(tmp_path):
    shutil.copy(ROOT / "Makefile", tmp_path)
    shutil.copytree(ROOT / "docs/site", tmp_path / "docs/site")
    (tmp_path / "docs/site/navigation.md").write_text("```{toctree}\ndocs/part/page\n```\n")
    (tmp_path / "docs/part").mkdir()
    (tmp_path / "docs/part/page.md").write_text("# Page\n\n## A heading\n")
    (tmp_path / "CITATION.cff").write_text("cff-version: 1.2.0\n")

    def make(*targets):
        (tmp_path / "README.md").write_text("# Home\n\n" + " ".join(f"[link]({target})" for target in targets))
        command = ["make", "docs", f"VENV={sys.prefix}", "-o", f"{sys.prefix}/.has-docs"]  # -o: install nothing
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=200)

    return make


@pytest.mark.slow
def test_sound_links_pass_and_a_linked_file_is_in_the_site(make_docs, tmp_path):
    done = make_docs("docs/part/page.md", "docs/part/page.md#a-heading", "#home", "CITATION.cff")
    assert done.returncode == 0, done.stderr
    assert list(tmp_path.glob("build/docs/**/CITATION.cff"))
    assert 'href="docs/part/page.html#a-heading"' in (tmp_path / "build/docs/index.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_each_kind_of_broken_link_fails_the_build(make_docs):
    broken = ["docs/lost-page.md", "docs/part/page.md#lost-heading", "#lost-here", "lost-file.pdf"]
    done = make_docs(*broken)
    assert done.returncode != 0
    assert [target for target in broken if target.rpartition("#")[2] not in done.stderr] == []
