import numpy as np
import pytest

from nullmodels.report.figures import sketches
from nullmodels.report.figures.plots import _Scale
from nullmodels.sampling.tasks import Sketch
from tests.report import made


def test_values_on_a_grid_that_are_equally_common_get_bars_of_one_height():
    values = np.repeat(np.arange(30, 60) / 176, 20)
    x, heights = _Scale(values, 0.25).histogram(values)
    assert set(heights) == {0, 40} and x.min() < values.min() < values.max() < x.max()


@pytest.mark.parametrize("heaviest", [0.81, 1.0, 1.7e308])
def test_the_heaviest_tie_has_the_darkest_grey_whatever_its_rounding(heaviest):
    chart = sketches.drawing(made.network(), Sketch([0, 1], [1, 2], [heaviest / 10, heaviest]), "", "#000000", 2)
    assert [mark.colour for mark in chart.marks[:2]] == [sketches._GREYS[0], sketches._GREYS[-1]]
