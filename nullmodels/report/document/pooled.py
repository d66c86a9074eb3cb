"""The opening of a study's report, which gives the mean effects and the differences between groups of networks."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from nullmodels.report.blocks import Block, Bullets, Cell, Paragraph, Table, cells
from nullmodels.report.wording import across, numbers
from nullmodels.study.analysis.contrasts import Contrast, contrast
from nullmodels.study.analysis.pooling import Pooled, Series, pool
from nullmodels.study.records import Results

_FEWEST_NETWORKS = 3


def is_pooled(results: Results) -> bool:
    return len(results.networks) >= _FEWEST_NETWORKS


@dataclass
class Whole:
    """The tests of a study as a whole. Both lists are empty if there are too few networks to pool."""

    results: Results
    pooled: list[Pooled]
    contrasts: list[Contrast]

    @classmethod
    def of(cls, results: Results) -> Whole:
        return cls(results, pool(results), contrast(results)) if is_pooled(results) else cls(results, [], [])

    def lead(self) -> Iterator[Block]:
        if self.pooled:
            means = across.on_average(self.pooled, self.results.settings.alternative)
            yield Bullets([*means, *across.between_groups(self.contrasts)], lead=True)
            sizes = [text for row in self.contrasts if (text := across.unequal_sizes(row))]
            if sizes:
                yield Paragraph(sizes[0], "warning")
            yield self._overall()

    def _overall(self) -> Table:
        contrasts = {(row.series.null, row.series.name): row for row in self.contrasts}
        rows = []
        for row in self.pooled:
            if row.group:
                continue
            own = contrasts.get((row.series.null, row.series.name))
            ends = [numbers.clipped(group, 16) for group in own.means] if own and own.significant else [""]
            rows.append(cells([*_named(row.series), *_tested(row), _p(own) if own else "", ends[0], ends[-1]]))
        columns = ["Null", "Metric", "Networks", "Mean z", "p", "Groups differ: p", "Highest", "Lowest"]
        parts = {
            _NOTE: True,
            "The mean's p is one-sided.": self.results.settings.alternative != "two-sided",
            "Curves and values for each node are not pooled.": any(
                metric.shape in ("curve", "nodes") for metric in self.results.metrics
            ),
            "Pooling adds up a generator's bias too, so publish a p from a valid null.": not all(
                row.series.effects[0].run.model.valid for row in self.pooled
            ),
        }
        note = " ".join(part for part, applies in parts.items() if applies)
        return Table(
            "pooled", "The mean effect over the networks.", columns, rows, note, keys=2
        ).without_empty_columns()

    def by_group(self) -> list[Table]:
        means = {(row.series.null, row.series.name): row for row in self.contrasts}
        rows = []
        for row in self.pooled:
            if not row.group:
                continue
            own = means.get((row.series.null, row.series.name))
            mean = own.means.get(row.group) if own else None
            effect = "" if mean is None else f"{mean:+z.1%}" if own and own.scale == "relative" else f"{mean:+z.3f}"
            rows.append(cells([row.group, *_named(row.series), *_tested(row), Cell(effect, mean)]))
        columns = ["Group", "Null", "Metric", "Networks", "Mean z", "p", "Effect"]
        note = f"{_NOTE} Effect: the weighted mean of observed − null mean, by which the groups are compared."
        table = Table("pooled_groups", "The mean effect in each group.", columns, rows, note, keys=3, sortable=True)
        return [table.without_empty_columns()] if rows else []


_NOTE = "Any correction of p is over the metrics of one null. Bold: significant at 5%."


def _named(series: Series) -> list[str]:
    key = series.effects[0].test.key
    return [series.null, f"{series.metric.symbol} [{numbers.clipped(key, 24)}]" if key else series.metric.symbol]


def _tested(row: Pooled) -> list[Cell]:
    return [Cell(f"{row.networks:,}", row.networks), Cell(numbers.fixed(row.mean_z, 2), row.mean_z), _p(row)]


def _p(row: Pooled | Contrast) -> Cell:
    return Cell(numbers.probability(row.p_adjusted), row.p_adjusted, row.significant)
