import numpy as np

from nullmodels.report.figures.plots import _Scale


def test_values_on_a_grid_that_are_equally_common_get_bars_of_one_height():
    values = np.repeat(np.arange(30, 60) / 176, 20)
    x, heights = _Scale(values, 0.25).histogram(values)
    assert set(heights) == {0, 40} and x.min() < values.min() < values.max() < x.max()
