"""Test-wide settings."""

import os

# Compiled code checks no bounds, so in tests, and in the processes they start, it is made to.
os.environ.setdefault("NUMBA_BOUNDSCHECK", "1")
os.environ.setdefault("REACHLIB_COMPILE", "0")  # or each app under test would compile everything

pytest_plugins = ["tests.browser.fixtures"]
