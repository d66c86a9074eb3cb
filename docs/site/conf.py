"""Sphinx's settings for `make docs`. Its source folder is the repository, so the pages' relative links hold."""

import shutil
from pathlib import Path

from nullmodels import __version__

project, release = "nullmodels", __version__
extensions = ["myst_parser", "numpydoc", "sphinx.ext.autodoc", "sphinx.ext.autosectionlabel"]

root_doc = "README"
include_patterns = ["README.md", "docs", "docs/**", "datasets/README.md", "reports/README.md"]
exclude_patterns = [".*", "build", "docs/site"]
nitpicky = True

myst_heading_anchors = 4
myst_enable_extensions = ["html_image"]
smartquotes = False  # they would make a dash of --flag
highlight_language = "text"

default_role = "py:obj"  # in a docstring, `compare` is a link
autosectionlabel_prefix_document = True  # and so is :ref:`docs/reference/columns:summary`
autodoc_typehints = "none"
autodoc_member_order = "bysource"
add_module_names = False
toc_object_entries_show_parents = "hide"
numpydoc_show_class_members = False

html_theme = "furo"
html_title = f"{project} {release}"
html_static_path = ["static"]
html_css_files = ["site.css"]
html_copy_source = html_show_copyright = html_use_index = html_domain_indices = False


def add_navigation(app, page, source):
    """Append the sidebar's contents to the README, where a Git host would show them as text."""
    if page == root_doc:
        source[0] += "\n" + (Path(app.confdir) / "navigation.md").read_text(encoding="utf-8")


def add_index(app, error):
    if error is None:
        shutil.copy(app.outdir / f"{root_doc}.html", app.outdir / "index.html")


def setup(app):
    app.connect("build-finished", add_index)
    app.connect("source-read", add_navigation)
