"""Test-wide settings."""

import os

# Compiled code checks no bounds, so in tests, and in the processes they start, it is made to.
os.environ.setdefault("NUMBA_BOUNDSCHECK", "1")

pytest_plugins = ["tests.browser.fixtures"]
