"""The data types of a finished study, which are also the layout of `results.json`. None stands for an undefined number.

Stored results must open in every later release. Give a new field a default. For any other change, raise
`FORMAT_VERSION` and add a migration.
"""

# ruff: noqa: F401

from nullmodels.study.records.diagnostics import Agreement, Diagnostics, Drift, Envelope, Mixing
from nullmodels.study.records.results import (
    FORMAT_VERSION,
    Failure,
    MetricRecord,
    NetworkRecord,
    NullRecord,
    Results,
    Run,
)
from nullmodels.study.records.samples import Sample, Samples
from nullmodels.study.records.tests import LEVEL, Test, is_significant
