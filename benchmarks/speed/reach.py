"""Check that the null `clustered` reaches the observed T~ on the largest component of every real network."""

from __future__ import annotations

from collections.abc import Iterator

from benchmarks.common import DATA, Row, largest_component
from nullmodels.io import ReadOptions
from nullmodels.loading import load_network
from nullmodels.nulls.clustered import Clustered
from nullmodels.sampling.ensembles import Ensemble
from nullmodels.settings import Settings
from real_data import NETWORKS

GRAPHS = 3


def rows() -> Iterator[Row]:
    names = [name for name in NETWORKS if not name.endswith(("Yeast.zip", "report.xlsx"))]
    networks = [load_network(DATA / name) for name in names] + [load_network(name) for name in ("us-air", "astro-ph")]
    networks.append(load_network(DATA / "wild" / "Yeast.zip", ReadOptions(member="YeastS.net")))
    missed, annealed = [], []
    for network in networks:
        source = Ensemble(largest_component(network), Clustered(), Settings(seed=1))
        draws = [source.draw(k) for k in range(GRAPHS)]
        missed += [network.name] * (not all(draw.met for draw in draws))
        annealed += [network.name] * any("annealed" in draw.events for draw in draws)
    measured = f"Missed on {', '.join(missed) or 'none'}; setbacks needed on {', '.join(annealed) or 'none'}"
    yield f"Reach the observed T~, {GRAPHS} graphs each of {len(networks)} real networks", "", measured
