"""Stands in for pyreachability, with entries that go wrong in the ways a race must survive."""

import os
import time
from types import SimpleNamespace

import numpy as np

from reachlib.jobs.running import restart_clock


class Agreeable:
    """Says yes to everything. Its subclasses misbehave once they are warmed up."""

    index_size_bytes = 1

    def build(self, nodes):
        if nodes != WARM_UP_NODES:
            self.misbehave()

    def misbehave(self):
        pass

    def query_batch(self, pairs):
        return np.ones(len(pairs), bool)


class Sleepy(Agreeable):
    def misbehave(self):
        time.sleep(600)


class Greedy(Agreeable):
    def misbehave(self):
        restart_clock(600)  # so that memory, not time, runs out on a slow machine too
        self.hoard = np.ones(450_000_000, np.uint8)
        time.sleep(600)


class Brittle(Agreeable):
    def misbehave(self):
        os._exit(7)


WARM_UP_NODES = 60
ENTRIES = {kind.__name__.lower(): kind for kind in (Agreeable, Sleepy, Greedy, Brittle)}
Graph = SimpleNamespace(from_edges=lambda tails, heads, num_nodes: num_nodes)
catalog = SimpleNamespace(methods=lambda kind: list(ENTRIES), get=ENTRIES.get)
