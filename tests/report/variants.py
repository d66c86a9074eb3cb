"""Results of each size of report, made from the stored ladder. `files_of_0.1.0.txt` lists what 0.1.0 drew of each."""

from msgspec.structs import replace


def _copies(results, count, nulls):
    networks = [replace(results.networks[0], name=f"g{k}", group="ab"[k % 2]) for k in range(count)]
    runs = [
        replace(run, samples=replace(run.samples, network=each.name))
        for each in networks
        for run in results.runs
        if run.null in nulls
    ]
    return replace(results, networks=networks, runs=runs)


VARIANTS = {
    "one": lambda results: replace(results, runs=results.runs[:1]),
    "ladder": lambda results: results,
    "few": lambda results: _copies(results, 2, ["clustered", "density"]),
    "large": lambda results: _copies(results, 55, ["clustered", "degree"]),
}
