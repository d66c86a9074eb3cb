"""Made-up results, in which each test comes out as a test of the report needs it to."""

from html.parser import HTMLParser
from statistics import NormalDist

from msgspec.structs import replace
from pypdf import PdfReader

from nullmodels.api.result import Result
from nullmodels.errors import joined
from nullmodels.metrics import METRICS
from nullmodels.nulls import NULLS
from nullmodels.settings import Settings
from nullmodels.study import records
from nullmodels.study.analysis.corrections import correct
from nullmodels.study.analysis.significance import monte_carlo_test

LABELS = {"Q": "Modularity Q", "r": "Assortativity r", "T": "Transitivity T", "club": "Rich club", "triads": "Triads"}
SHAPES = {"club": "curve", "triads": "profile", "hubs": "nodes"}
OBSERVED = 10.0
SAME, FAR, NEAR, BEYOND = 10.0, 0.0, 4.0, 20.0  # null means


def one_test(observed, values, alternative="two-sided", metric="m", **facts):
    """Return the uncorrected test of one sample."""
    return monte_carlo_test(records.Sample(metric, observed, values, **facts), alternative)


def run(null, means, *, n=199, network="net", held=(), mixed=True, observed=OBSERVED, warnings=(), **fields):
    """Return a run in which each metric's null values are normal about its mean, with an sd near 1, or are a list.

    Each of the `fields` goes to the run's diagnostics, or else to the run itself.
    """
    spread = [NormalDist().inv_cdf((k + 0.5) / n) for k in range(n)]
    tests = []
    for name, mean in means.items():
        family, key = name[:-1].split("[") if "[" in name else ("", "")
        values = mean if isinstance(mean, list) else [mean + z for z in spread]
        tests.append(one_test(observed, values, metric=name, family=family, key=key, fixed=name in held))
        correct(tests[-1:], "two-sided", "holm")
    agreement = records.Agreement("assortativity", 0.14, 0.14 if mixed else -0.27, mixed)
    mixing = records.Mixing("mixed" if mixed else "not mixed", 0.5, 4, [agreement], [], "" if mixed else "starts")
    model = NULLS[null]() if isinstance(null, str) else null
    null, keeps = model.identity(), joined([*map(str, model.constraints(set()))])
    description = replace(model.describe(), assumes="")
    usual = {"targets": [], "events": dict.fromkeys(description.events, 0), "disconnected": 0, "walk_length": 20.0}
    usual |= {"edges_kept": 0.2, "mixing": mixing, "degrees": [], "curves": {}, "sketch": None}
    return records.Run(
        samples=records.Samples(network, null, n, network + null, [test.sample for test in tests]),
        model=records.NullRecord(
            model.name, {}, model.contract({"weights"}), keeps, "A method.", description, valid=model.valid
        ),
        diagnostics=records.Diagnostics(**{name: fields.pop(name, value) for name, value in usual.items()}),
        tests=tests,
        messages=list(warnings),
        **fields,
    )


def degree(mean, **more):
    return run("degree", {"Q": mean}, **more)


def uniform(mean, **more):
    return run("clustered-uniform", {"Q": mean}, **more)


def not_held():
    made = uniform(9.0, held=["Q"])
    made.tests[0].sample.held = False
    return made


def sole(null, metrics, network="net"):
    means = {name: [] for name in metrics}
    return run(null, means, n=0, network=network, held=means, sole=True, mixing=None, edges_kept=1.0)


def network(name="net", nodes=30, warnings=(), **fields):
    description = {"nodes": nodes, "edges": 2 * nodes, "components": 1, "triangles": 7, "mean_degree": 4.0}
    description |= dict.fromkeys(("clustering", "transitivity", "sv_clustering", "sv_transitivity"), 0.25)
    usual = {"group": "", "source": name, "sha256": "", "fingerprint": "f", "citation": "", "stand_in": False}
    description["mean_squared_degree"] = 20.0
    return records.NetworkRecord(name=name, messages=list(warnings), description=description, **(usual | fields))


def results(*runs, networks=None, failures=(), correction="holm", explained=False):
    names = dict.fromkeys(test.family or test.metric for each in runs for test in each.tests)
    metrics = [records.MetricRecord(name, name, LABELS.get(name, name), "", SHAPES.get(name, "")) for name in names]
    for metric in (each for each in metrics if each.name in METRICS):
        metric.description = METRICS[metric.name].description
    networks = networks or [network(name) for name in dict.fromkeys(each.network for each in runs)]
    settings = Settings(n=max([1, *(each.n for each in runs)]), seed=1, correction=correction)
    versions = {"nullmodels": "0"}
    return records.Results(
        records.FORMAT_VERSION, settings, versions, metrics, networks, list(runs), list(failures), "", explained
    )


def result(*runs, **options):
    return Result(results(*runs, **options))


def study(count=40):
    """Every fourth network is far above its null, every tenth has not mixed, and every seventh is the only graph."""
    runs, networks = [], []
    for k in range(count):
        networks.append(network(f"g{k}", 10 + 7 * k, group="bees" if k % 2 else "ants"))
        means = {"Q": 10.0 - (6 + k if k % 4 == 0 else 0), "r": 10.0 + 0.01 * k}
        usual = run("degree", means, n=39, network=f"g{k}", mixed=k % 10 != 0)
        runs.append(sole("degree", means, f"g{k}") if k % 7 == 6 else usual)
    failures = [
        records.Failure(f"bad{k}", "", f"data/bad{k}.csv, line {k}: it has no edges. Check line {k}.", "empty")
        for k in range(25)
    ]
    failures += [
        records.Failure(f"odd{k}", "", f"odd{k}.txt is not text ({k} bytes). Unpack it.", "binary") for k in range(3)
    ]
    return results(*runs, networks=networks, failures=failures)


def words(text):
    return " ".join(str(text).split())


def pdf_pages(folder):
    return [words(page.extract_text()) for page in PdfReader(folder / "report.pdf").pages]


def pdf_text(folder):
    return " ".join(pdf_pages(folder))


class Page(HTMLParser):
    def __init__(self, folder):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed((folder / "report.html").read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data
