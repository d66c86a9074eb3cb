"""Seeding of igraph's global random generator, in a way that restores the user's own generator afterwards.

igraph can be given a generator, but cannot be asked which one it has. It does hold a reference to that generator's
bound method `gauss`, and releases it when it is given another. The method that is freed when we install our generator
therefore belonged to the user's.
"""

from __future__ import annotations

import functools
import gc
import random
import threading
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from types import MethodType, SimpleNamespace
from typing import Any

_lock = threading.Lock()
_given_back: weakref.WeakKeyDictionary[Any, Any] = weakref.WeakKeyDictionary()
"""The `gauss` that we last gave to igraph, mapped to its generator while igraph holds it. This saves a search."""


@contextmanager
def igraph_seeded(seed: int) -> Iterator[None]:
    """Seed igraph's generator for the length of a ``with`` block, and then restore the previous generator."""
    import igraph

    with _lock:
        suspects = [(weakref.ref(gauss), owner) for gauss, owner in _given_back.items()] or _bound_methods()
        igraph.set_random_number_generator(random.Random(seed))
        before = next((owner for gauss, owner in suspects if gauss() is None), random)
        try:
            yield
        finally:
            methods = {
                name: getattr(before, name) for name in ("random", "randint", "getrandbits") if hasattr(before, name)
            }
            gauss = functools.partial(before.gauss)
            _given_back[gauss] = before
            igraph.set_random_number_generator(SimpleNamespace(gauss=gauss, **methods))


def _bound_methods() -> list[tuple[weakref.ref[Any], Any]]:
    """Return a weak reference to every bound method `gauss` in this process, with the object that it is bound to."""
    classes: dict[int, type] = {}
    unseen: list[type] = [object]
    while unseen:
        children: list[type] = type.__subclasses__(unseen.pop())
        found = {id(kind): kind for kind in children if id(kind) not in classes}
        classes.update(found)
        unseen += found.values()
    functions = [vars(kind)["gauss"] for kind in classes.values() if "gauss" in vars(kind)]
    return [(weakref.ref(each), each.__self__) for each in gc.get_referrers(*functions) if type(each) is MethodType]
