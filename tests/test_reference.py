"""Every public name and every column of a public table is documented."""

import inspect
import re

import networkx as nx
import pytest
from numpydoc.docscrape import NumpyDocString
from numpydoc.validate import validate

import nullmodels as nm
from tests.conftest import ROOT

MEMBERS = {f"Result.{name}": member for name, member in vars(nm.Result).items() if not name.startswith("_")}
PUBLIC = {name: getattr(nm, name) for name in nm.__all__ if name != "__version__"} | MEMBERS
PROPERTIES = {name: member.fget for name, member in vars(nm.Result).items() if isinstance(member, property)}
TABLES = [name for name, getter in PROPERTIES.items() if "DataFrame" in getter.__annotations__["return"]]
# numpydoc's codes for: no docstring, or sections unknown or out of order; no summary; parameters missing, unknown, out
# of order or without words; nothing on what is returned or yielded; no examples.
FAULTS = {"GL06", "GL07", "GL08", "SS01", "PR01", "PR02", "PR03", "PR07", "RT01", "RT03", "YD01", "EX01"}


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_has_every_section(name):
    thing = PUBLIC[name]
    sections = NumpyDocString(inspect.cleandoc(thing.__doc__))  # its own, not an inherited one
    faults = FAULTS - {"RT01"} if sections["Yields"] else FAULTS  # a function may return a generator
    assert [text for code, text in validate(f"nullmodels.{name}")["errors"] if code in faults] == []
    assert ">>> import nullmodels as nm" in sections["Examples"]
    if isinstance(thing, property):
        assert sections["Returns"]
    elif not (inspect.isclass(thing) and issubclass(thing, Exception | nm.Result)):
        assert sections["Raises"]


def test_the_reference_lists_every_public_name():
    page = (ROOT / "docs/reference/api.rst").read_text(encoding="utf-8")
    listed = re.findall(r"^\.\. (?:auto\w+|data):: (\w+)", page, re.M)
    assert sorted(listed) == sorted(nm.__all__)


def documented_columns(table):
    page = (ROOT / "docs/reference/columns.md").read_text(encoding="utf-8")
    section = page.split(f"\n## {table}\n")[1].split("\n## ")[0]
    return [name for cell in re.findall(r"^\|(.*?)\|", section, re.M) for name in re.findall(r"`(\w+)`", cell)]


@pytest.fixture(scope="module")
def result():
    return nm.compare("florentine", "degree", metrics=["diameter"], n=3, seed=1)


@pytest.mark.parametrize("table", TABLES)
def test_a_results_columns_are_those_documented(result, table):
    assert list(getattr(result, table).columns) == documented_columns(table) + ["diameter"] * (table == "samples")


def test_a_descriptions_entries_are_those_documented():
    web = nx.DiGraph([("bee", "rose", {"weight": 2}), ("bee", "iris", {"weight": 3}), ("fly", "iris", {"weight": 1})])
    nx.set_node_attributes(web, {"bee": 0, "fly": 0, "rose": 1, "iris": 1}, "bipartite")
    nx.set_node_attributes(web, "north", "site")
    description = nm.describe(web, keep=["weights", "directions", "sides", "attributes"])
    assert list(description.index) == documented_columns("describe")


def test_a_trajectorys_columns_are_those_documented():
    assert list(nm.evolve("florentine", seed=1)[1].columns) == documented_columns("evolve")
