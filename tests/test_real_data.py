"""The list of real networks, the choice of their folder, and `make data` against a server on loopback."""

import hashlib
import http.server
import io
import pickle
import re
import sys
import threading
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import real_data
from nullmodels.datasets import catalogue
from real_data import FILES, DataFile, Source, download
from real_data.conversions import CONVERSIONS
from tests.conftest import DataFolder

MATRIX, TRANSPOSED = b",x,y\na,1,0\nb,2,3\n", b'"","a","b"\n"x",1,2\n"y",0,3\n'


def sha256(content):
    return hashlib.sha256(content).hexdigest()


class Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        content = self.server.files.get(self.path)
        self.send_response(404 if content is None else 200)
        self.send_header("Content-Length", str(len(content or b"") + 100 * ("cut" in self.path)))
        self.end_headers()
        self.wfile.write(content or b"")

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server(monkeypatch):
    """Serve the contents of `server.files`. The transfer of a file with "cut" in its name ends early."""
    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.files, server.requests = {}, []
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setenv("NULLMODELS_DATA_URL", f"http://127.0.0.1:{server.server_port}")
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def publish(server):
    """Put a file on the server, and return its entry for a list."""

    def publish(name, content=MATRIX):
        source = Source("someone/networks", "c0ffee", f"files/{name}", sha256(content))
        server.files[source.url("")] = content
        return DataFile(f"small/{name}", source, sha256(content), "A. Author (2001)", "Cite it.")

    return publish


@pytest.fixture
def make_data(server, tmp_path, capsys):
    """Run the downloader, and return its exit code, output and errors, and the names of the files in its folder."""

    def make_data(*files, flags=()):
        code = download.main(["--to", str(tmp_path), *flags], {file.name: file for file in files})
        left = {path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*") if path.is_file()}
        return code, *capsys.readouterr(), left

    return make_data


def converted(file, content=TRANSPOSED, conversion="transposed_matrix"):
    return replace(file, name="small/converted.csv", sha256=sha256(content), conversion=conversion)


def test_a_file_is_downloaded_once_and_its_terms_are_shown(server, publish, make_data, tmp_path):
    file = publish("a web.csv")
    for status in ("downloaded", "already there"):
        code, out, err, left = make_data(file)
        assert (code, err, left) == (0, "", {file.name})
        assert all(words in out for words in (status, file.credit, file.terms, "1 of 1 files"))
    assert (tmp_path / file.name).read_bytes() == MATRIX
    assert server.requests == ["/someone/networks/c0ffee/files/a%20web.csv"]


def test_a_damaged_file_is_replaced(publish, make_data, tmp_path):
    make_data(file := publish("web.csv"))
    (tmp_path / file.name).write_bytes(MATRIX[:5])
    assert make_data(file)[0] == 0 and (tmp_path / file.name).read_bytes() == MATRIX


def test_each_failure_is_named_leaves_nothing_and_stops_no_other_file(server, publish, make_data):
    files = changed, lost, cut, good = [publish(name) for name in ("changed", "lost", "cut", "good")]
    server.files[changed.source.url("")] = b"something else"
    del server.files[lost.source.url("")]
    code, out, err, left = make_data(*files)
    assert (code, left) == (1, {good.name}) and "1 of 4 files" in out
    for file, cause in (changed, "SHA-256"), (lost, "answered 404"), (cut, "connection"):
        assert re.search(f"Failed: {file.name}.*{cause}.*save it as .*{file.name}", err)


def test_a_second_run_asks_only_for_what_failed(server, publish, make_data):
    lost, good = publish("lost"), publish("good")
    del server.files[lost.source.url("")]
    assert make_data(lost, good)[0] == 1
    server.requests.clear()
    assert make_data(publish("lost"), good)[0] == 0 and server.requests == [lost.source.url("")]


def test_a_folder_that_cannot_be_written_is_named(publish, make_data, tmp_path):
    (tmp_path / "small").write_text("a file in the way")
    code, _, err, _ = make_data(publish("web.csv"))
    assert code == 1 and f"{tmp_path} is a writable folder" in err


@pytest.mark.parametrize("also_listed", [False, True])
def test_a_file_is_converted_from_one_download(server, publish, make_data, tmp_path, also_listed):
    original = publish("web.csv")
    code, _, _, left = make_data(converted(original), *[original] * also_listed)
    assert (code, len(server.requests)) == (0, 1)
    assert left == {"small/converted.csv", original.name if also_listed else "sources/c0ffee-web.csv"}
    assert (tmp_path / "small/converted.csv").read_bytes() == TRANSPOSED


@pytest.mark.parametrize(
    ("conversion", "words"),
    [("quoted_matrix", "SHA-256 is not"), ("pickled_array", "could not be converted"), ("r_matrix", "install rdata")],
)
def test_a_conversion_that_fails_keeps_no_result(publish, make_data, monkeypatch, conversion, words):
    monkeypatch.setitem(sys.modules, "rdata", None)
    file = converted(publish("web.csv"), conversion=conversion)
    code, _, err, left = make_data(replace(file, source=replace(file.source, sha256=None)))
    assert code == 1 and words in err and file.name not in left


def test_listing_downloads_nothing(server, make_data):
    code, out, _, left = make_data(*FILES.values(), flags=["--list"])
    assert (code, left, server.requests) == (0, set(), [])
    assert all(file.source.url("") in out and file.sha256 in out and file.terms in out for file in FILES.values())


def test_every_listed_file_is_pinned_and_credited():
    for file in FILES.values():
        assert re.fullmatch("[0-9a-f]{40} [0-9a-f]{64}", f"{file.source.commit} {file.sha256}"), file.name
        assert file.credit and file.terms, file.name
    assert {file.conversion for file in FILES.values()} == {None, *CONVERSIONS}


def test_the_files_of_the_catalogue_keep_their_names_and_addresses():
    listed = {(name.rpartition("/")[2], file.source.url(), file.sha256) for name, file in FILES.items()}
    unlisted = [name for name, it in catalogue().items() if it.file and (it.file, it.url, it.sha256) not in listed]
    assert unlisted == ["divorce"]  # no test or benchmark reads it


@pytest.mark.parametrize("name", FILES)
def test_the_files_at_hand_are_the_listed_ones(data, name):
    assert sha256((data / name).read_bytes()) == FILES[name].sha256


@pytest.mark.parametrize(
    ("name", "original"),
    [
        ("prepared/astro-ph.txt", "paper/astro-ph.gt.gz"),
        ("kinds/celegans_min5.csv", "classic/celegansneural.gml"),
        ("kinds/sparrows3_space_overlap.csv", "wild/GCSPspaceoverlap3.csv"),
    ],
)
def test_conversions_of_listed_files_give_the_listed_checksums(data, name, original):
    assert sha256(CONVERSIONS[FILES[name].conversion](data / original)) == FILES[name].sha256


@pytest.mark.parametrize("protocol", [3, 4, 5])
def test_a_pickle_may_hold_an_array_and_nothing_else(tmp_path, protocol):
    (path := tmp_path / "lengths.pickle").write_bytes(pickle.dumps(np.eye(2) / 4, protocol))
    array = np.load(io.BytesIO(CONVERSIONS["pickled_array"](path)))
    assert (array.dtype, array.tolist()) == (np.float32, [[0.25, 0], [0, 0.25]])
    path.write_bytes(pickle.dumps(range(3), protocol))
    with pytest.raises(pickle.UnpicklingError, match=r"builtins\.range"):
        CONVERSIONS["pickled_array"](path)


def test_tables_and_graphs_are_taken_from_r_data_files(tmp_path):
    rdata, path = pytest.importorskip("rdata"), tmp_path / "object.rda"

    def convert(conversion, value):
        rdata.write_rda(path, {"object": value})
        return CONVERSIONS[conversion](path).decode().splitlines()

    def graph(**nodes):
        ends = np.array([1.0, 2.0, 0.0]), np.array([0.0, 1.0, 1.0])
        return [3.0, True, *ends, *[None] * 4, [None, None, nodes, {"weight": np.array([2.0, 0.5, 1.0])}]]

    table = pd.DataFrame({"x": [1.0, 0.0], "y": [2.0, 3.0]}, index=pd.Index(["a", "b"], dtype=object))
    assert convert("r_matrix", table) == ['"","x","y"', '"a",1,2', '"b",0,3']
    named = graph(name=np.array(["a", "b", "c"]), ECO=np.array([1.0, 1.0, 2.0]))
    assert convert("r_graph_nodes", named) == ['"id","name","ECO"', '0,"a",1', '1,"b",1', '2,"c",2']
    assert convert("r_graph_arcs", named)[1:] == ["1,0,2", "2,1,0.5", "0,1,1"]
    assert convert("r_graph_contacts", named)[1:] == ["0,1,2", "1,2,1"]
    assert convert("living_food_web", {"baywet": named})[1:] == ["b,a,2.0", "a,b,1.0"]


def test_the_folder_is_the_named_one_then_the_downloaded_one_then_the_shared_one(tmp_path, monkeypatch):
    downloaded, shared = tmp_path / "data", tmp_path / "shared"
    monkeypatch.setattr(real_data, "DOWNLOADED", downloaded)
    monkeypatch.setattr(real_data, "SHARED", shared)
    monkeypatch.delenv("NULLMODELS_DATA", raising=False)
    assert real_data.folder() == downloaded
    shared.mkdir()
    (downloaded / "classic").mkdir(parents=True)  # as a failed download leaves it
    assert real_data.folder() == shared
    (downloaded / "classic/karate.gml").touch()
    assert real_data.folder() == downloaded
    monkeypatch.setenv("NULLMODELS_DATA", str(tmp_path))
    assert real_data.folder() == tmp_path.resolve()


def test_only_a_missing_file_skips_a_test_and_an_unlisted_one_fails_it(tmp_path):
    (tmp_path / "classic").mkdir()
    (tmp_path / "classic/karate.gml").touch()
    data = DataFolder(tmp_path)
    assert data / "classic" / "karate.gml" == data / "classic/karate.gml" == tmp_path / "classic/karate.gml"
    with pytest.raises(pytest.skip.Exception, match=r"classic/jazz\.net.*make data"):
        data / "classic/jazz.net"
    with pytest.raises(pytest.fail.Exception, match=r"files\.toml"):
        data / "classic/unheard-of.gml"
