"""Signatures, flags, study keys and help all agree with the declarations of the options, nulls and metrics."""

import inspect
from dataclasses import fields

import numpy as np
import pytest
import typer

import nullmodels as nm
from nullmodels.api import comparing
from nullmodels.cli import app
from nullmodels.io import ReadOptions
from nullmodels.metrics import METRICS
from nullmodels.metrics.builtin import WITH_ARGUMENT
from nullmodels.nulls import NULLS
from nullmodels.options import Stage, declared
from nullmodels.settings import Settings, stored_options
from nullmodels.study.planning.specification import Specification
from nullmodels.study.planning.studyfile import read_study
from tests.commands import run
from tests.conftest import ROOT

OWNERS = [Settings, ReadOptions, *NULLS.values()]
NOT_SETTINGS = {"network", "null", "metrics", "options"}
RELEASED_FLAGS = {
    "reading": "--keep --nodes --pairs --repeats --weight-type --project --index --format --header --no-header "
    "--source --target --weight --sheet --member --split --threshold --density --encoding --layout --delimiter",
    "nulls": "--null --measure --rho --target-clustering --tolerance --accept --upward-only --shuffle --no-shuffle "
    "--walk-length --ties --clumps --within --of --profile --function --label",
    "testing": "--out -n --n --disconnected --effort --jobs -j --overwrite --scheduler",
}


def other_value(option):
    """Return a valid value of a setting that is not its default."""
    if option.domain.choices:
        return next(choice for choice in option.domain.choices if choice != option.default)
    return {int: 3, float: 3.0, bool: True, str: "x", list[str]: ("x", "y")}[option.domain.typed_as]


@pytest.mark.parametrize("owner", OWNERS, ids=lambda owner: owner.__name__)
def test_every_field_is_declared_and_its_help_names_every_choice(owner):
    assert list(declared(owner)) == [field.name for field in fields(owner)]
    for option in declared(owner).values():
        assert [choice for choice in option.domain.choices if choice not in option.help] == []


def test_nulls_that_share_an_option_agree_on_its_flag():
    flags = {
        (name, option.help, option.flags, option.domain.typed_as)
        for null in NULLS.values()
        for name, option in declared(null).items()
    }
    assert len(flags) == len({name for name, *_ in flags})


@pytest.mark.parametrize(
    ("function", "defaults"), [(nm.compare, Settings()), (nm.explain, Specification.to_explain().settings)]
)
def test_a_signature_has_the_declared_settings_and_passes_each_on(function, defaults, monkeypatch):
    parameters = {
        name: each for name, each in inspect.signature(function).parameters.items() if name not in NOT_SETTINGS
    }
    options = {name: each for name, each in declared(Settings).items() if each.is_for(function.__name__)}
    assert parameters.keys() == options.keys()
    assert all(each.default in (getattr(defaults, name), None) for name, each in parameters.items())
    monkeypatch.setattr(comparing, "_carry_out", lambda plan: plan.specification.settings)
    monkeypatch.setattr("nullmodels.study.planning.plan.Plan.add", lambda plan, network: None)
    assert function("florentine") == defaults
    given = {name: other_value(option) for name, option in options.items()}
    received = function("florentine", **given)
    assert {name: getattr(received, name) for name in given} == given


def test_the_manual_names_every_option():
    reference = " ".join(page.read_text(encoding="utf-8") for page in ROOT.glob("docs/reference/*.md"))
    assert [name for owner in OWNERS for name in declared(owner) if f"`{name}`" not in reference] == []


@pytest.mark.parametrize(
    ("command", "released"),
    [
        ("explain", "{reading} {testing} --seed --metric --within --distance"),
        ("compare", "{reading} {nulls} {testing} --seed --metric --alternative --correction --family"),
        ("run", "{testing} --correction"),
        ("generate", "{reading} {nulls} --out -n --n --seed --disconnected --overwrite --write-as --trajectory"),
        ("describe", "{reading} --json --why"),
        ("reproduce", "--out --part --seed --jobs -j --download --no-download --overwrite"),
    ],
)
def test_a_command_keeps_its_released_flags(command, released):
    parameters = typer.main.get_command(app).commands[command].params
    flags = [flag for each in parameters for flag in (*each.opts, *each.secondary_opts)]
    assert set(released.format(**RELEASED_FLAGS).split()) <= set(flags)
    assert len(flags) == len(set(flags))


def test_a_study_file_sets_every_stored_setting(tmp_path):
    given = {name: other_value(option) for name, option in stored_options().items()}
    lines = [f"{name} = {str(list(x) if isinstance(x, tuple) else repr(x)).lower()}" for name, x in given.items()]
    (tmp_path / "study.toml").write_text("\n".join([*lines, 'networks = ["karate"]']))
    assert read_study(tmp_path / "study.toml").given_settings() == given
    assert [option.name for option, _ in Settings().of_stage(Stage.EXECUTION)] == ["n_jobs"]


def test_the_help_lists_every_null_and_metric():
    listing = run("compare", "--help", env={"COLUMNS": "200"}).stdout.partition("─ Nulls ─")[2]
    listed = {line.split()[1].partition("=")[0] for line in listing.splitlines() if line.startswith("│")}
    assert listed >= {*NULLS, *METRICS, *WITH_ARGUMENT}


def test_every_public_null_is_found_by_its_name():
    public = [getattr(nm, name) for name in nm.__all__]
    nulls = [each for each in public if inspect.isclass(each) and hasattr(each, "sampler")]
    assert len(nulls) >= 16 and all(NULLS[null.name] is null for null in nulls)


@pytest.mark.parametrize("given", [{"seed": False}, {"n": False}, {"n_jobs": None}, {"disconnected": None}], ids=str)
def test_explain_checks_every_value_that_is_not_its_default(given):
    with pytest.raises(nm.InputError, match="must be"):
        nm.explain("florentine", **given)


def test_an_array_is_no_value_of_rho():
    with pytest.raises(nm.InputError, match="must be a number"):
        nm.Clustered(rho=np.array([1, 2]))
