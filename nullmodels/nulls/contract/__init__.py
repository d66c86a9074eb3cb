"""The interface of a null model and its sampler. docs/development.md explains how to add a null model."""

# ruff: noqa: F401

from nullmodels.nulls.contract.abilities import (
    SelfCheckingNull,
    UserCodeNull,
    WalkingNull,
    WeightArrangingNull,
    has_pilots,
    is_built_in,
    most_ties,
)
from nullmodels.nulls.contract.constraints import (
    DEGREES,
    DENSITY,
    JOINT_DEGREES,
    TIES,
    TOTALS,
    WEIGHT_VALUES,
    Constraint,
    Contract,
    degrees,
)
from nullmodels.nulls.contract.null import Description, Null
from nullmodels.nulls.contract.sampler import Details, Direct, Draw, Sampler, Target, Terms
