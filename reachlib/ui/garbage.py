"""Collecting garbage now and then, in place of Streamlit's collection after every rerun.

A full collection takes several times as long as a lesson, and holds up every visitor. None at all
would let a departed visitor's graph linger, since Python counts objects and not their bytes.
"""

import gc
import time

INTERVAL_SECONDS = 15

_next_collection = time.monotonic() + INTERVAL_SECONDS


def collect_if_due() -> None:
    global _next_collection
    if time.monotonic() >= _next_collection:
        _next_collection = time.monotonic() + INTERVAL_SECONDS
        gc.collect()
