"""Inputs that hold several networks: stacks, cell arrays, relations and archives."""

import bz2
import gzip
import lzma
import struct
import tracemalloc
import zlib

import numpy as np
import pytest
import scipy.io
from scipy import sparse

from nullmodels.errors import InputError
from nullmodels.io import ReadOptions, limits
from nullmodels.io.bytes import unpacking
from nullmodels.loading import load_group
from tests.io.shapes import edges, nodes, pairs, said
from tests.io.writers import saved, zipped

PATHS = np.array([np.eye(5, k=1) * (np.arange(5) <= k) for k in (1, 2, 3)])
PATHS += PATHS.transpose(0, 2, 1)
"""Three matrices of five nodes, with 1, 2 and 3 edges."""
RELATIONS = '*Vertices 3\n1 "Ada"\n2 "Ben"\n3 "Cy"\n*Edges :1 "kin"\n1 2\n*Arcs :2 "trade goods"\n2 3\n1 3\n'


def matlab(**variables):
    return saved(lambda file: scipy.io.savemat(file, variables))


def cell_array(items):
    cells = np.empty(len(items), dtype=object)
    cells[:] = items
    return cells


@pytest.fixture
def group(tmp_path):
    def group(content, **options):
        (tmp_path / "brains").write_bytes(content.encode() if isinstance(content, str) else content)
        return {each.name: each.graph.n_edges for each in load_group(tmp_path / "brains", ReadOptions(**options))}

    return group


STACKS = {
    "npy": (saved(lambda file: np.save(file, PATHS)), ""),
    "npy, last axis": (saved(lambda file: np.save(file, PATHS.T)), ""),
    "npz": (saved(lambda file: np.savez(file, sc=PATHS, mask=np.eye(5))), "sc:"),
    "mat": (matlab(sc=PATHS.T, same_side=np.ones((5, 5))), "sc:"),
    "cells": (matlab(sc=cell_array([PATHS[0], sparse.csc_array(PATHS[1]), PATHS[2]])), "sc:"),
    "structs": (matlab(s=np.array([(m, 30.0) for m in PATHS], dtype=[("sc", object), ("age", object)])), "s.sc:"),
    "zipped": (zipped(**{"README": b"Three brains", "a.mat": matlab(sc=PATHS.T)}), "sc:"),
}


@pytest.mark.parametrize(("content", "stack"), STACKS.values(), ids=STACKS)
def test_a_stack_is_never_passed_over_and_its_advice_works(group, content, stack):
    with pytest.raises(InputError, match=rf"stack of 3 matrices.*--member {stack}1\).*--member {stack}all\)"):
        group(content)
    assert group(content, member=f"{stack}2") == {"brains": 2}
    assert group(content, member=f"{stack}all") == {f"brains:{stack}{k}": k for k in (1, 2, 3)}
    with pytest.raises(InputError, match="has no"):
        group(content, member=f"{stack}9")


def test_a_cube_is_sliced_so_that_its_matrices_are_symmetric():
    cube = np.concatenate([PATHS, PATHS[:2]])
    for array in (cube, cube.T):
        assert [each.graph.n_edges for each in load_group(array, ReadOptions(member="all"))] == [1, 2, 3, 1, 2]


def test_a_name_for_several_is_that_of_their_group():
    found = load_group(PATHS, ReadOptions(member="all"), name="controls")
    assert [(each.name, each.group) for each in found] == [(f"controls:matrix {k}", "controls") for k in (1, 2, 3)]


def test_a_fault_names_its_member(group):
    with pytest.raises(InputError, match=r"member 3: .*negative"):
        group(saved(lambda file: np.save(file, PATHS * [[[2]], [[2]], [[-1]]])), member="all", keep="weights")


def test_where_one_network_is_needed_several_are_refused(read):
    with pytest.raises(InputError, match="takes 3 networks"):
        read(STACKS["npy"][0], member="all")
    assert read("a b\n", member="all").graph.n_edges == 1


def test_one_relation_of_a_pajek_file(read, group):
    assert "'kin', 'trade goods'" in said(read(RELATIONS))
    assert pairs(read(RELATIONS)) == edges("Ada~Ben; Ben~Cy; Ada~Cy")
    for member in ("kin", 1):
        network = read(RELATIONS, member=member, keep="all")
        assert (pairs(network), nodes(network), network.graph.kinds) == (edges("Ada~Ben"), {"Ada", "Ben", "Cy"}, set())
    assert read(RELATIONS, member="trade goods", keep="all").graph.directed
    assert group(RELATIONS, member="all") == {"brains:kin": 1, "brains:trade goods": 2}


def test_relations_by_row_and_in_a_project(read):
    by_row = '*Vertices 3\n*Arcs :1 "likes"\n*Arcs :2 "helps"\n*Arcs\n1: 1 2\n2: 2 3\n2: 1 3\n'
    assert pairs(read(by_row, member="helps")) == edges("2~3; 1~3")
    project = f"*Network first\n{by_row}*Network second\n{RELATIONS}"
    assert pairs(read(project, member="second:kin")) == edges("Ada~Ben")
    assert read(project, member="second").graph.n_edges == 3


def test_one_relation_of_dl_or_sif(read, group):
    dl = "dl n=3 nm=2 format=edgelist1\nmatrix labels:\nkin trade\ndata:\n1 2\n!\n2 3\n1 3\n"
    assert group(dl, member="all") == {"brains:kin": 1, "brains:trade": 2}
    assert pairs(read(dl, member="trade")) == edges("2~3; 1~3")
    network = read("a pp b\nb pd c d\n", member="pp")
    assert (pairs(network), nodes(network)) == (edges("a~b"), set("abcd"))


@pytest.mark.parametrize(
    "prose",
    [
        "The file club.csv holds who trains with whom at a rowing club,\nas recorded over one season.\n",
        "Ruderverein\n\nDiese Datei zeigt, wer mit wem im Verein trainiert hat.\nBitte nennen Sie uns als Quelle.\n",
        "The rowers of one club, with a code for each boat:\n"
        + "".join(f"{i} = Coxed Four\n" for i in range(12))
        + "Please name us as the source for this file.\n",
    ],
)
def test_prose_beside_a_network_is_passed_over(read, prose):
    assert pairs(read(zipped(**{"about.txt": prose.encode(), "club.csv": b"a,b\nb,c\n"}))) == edges("a~b; b~c")


def test_two_lists_in_an_archive_need_a_choice_or_are_a_group(group):
    archive = zipped(**{"may.txt": b"# The ties that were seen in the month of May.\na b\n", "june.txt": b"a b\nb c\n"})
    with pytest.raises(InputError, match=r"may\.txt.*june\.txt.*--member all"):
        group(archive)
    assert group(archive, member="all") == {"may": 1, "june": 2}


def packed_variable(data):
    packed = zlib.compress(data, 1)
    return matlab(A=np.eye(2))[:128] + struct.pack("<II", 15, len(packed)) + packed


PACKERS = {
    "gzip": lambda data: gzip.compress(data, 1),
    "bz2": lambda data: bz2.compress(data, 1),
    "xz": lambda data: lzma.compress(data, preset=0),
    "zip": lambda data: zipped(**{"a.txt": data}),
    "mat": packed_variable,
}


@pytest.mark.parametrize("pack", PACKERS.values(), ids=PACKERS)
def test_an_oversized_file_is_refused_without_being_held(read, monkeypatch, pack):
    monkeypatch.setattr(limits, "MAX_BYTES", 2**23)
    monkeypatch.setattr(unpacking, "TRUSTED_BYTES", 2**18)
    monkeypatch.setattr(unpacking, "PIECE", 2**16)
    content = pack(bytes(2**23 + 1))
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="more than the limit"):
            read(content)
        assert tracemalloc.get_traced_memory()[1] < limits.MAX_BYTES / 3
    finally:
        tracemalloc.stop()


def test_a_large_file_within_the_limit_is_whole(read, monkeypatch):
    monkeypatch.setattr(unpacking, "TRUSTED_BYTES", 100)
    monkeypatch.setattr(unpacking, "PIECE", 64)
    assert read(gzip.compress("".join(f"{k} {k + 1}\n" for k in range(500)).encode())).graph.n_edges == 500


def test_a_lack_of_memory_is_not_called_damage(read, monkeypatch):
    def exhausted(*arguments):
        raise MemoryError

    monkeypatch.setattr(gzip.GzipFile, "read", exhausted)
    with pytest.raises(InputError, match="not enough memory"):
        read(gzip.compress(b"a b\n"))
