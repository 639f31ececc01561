"""`python -m reachlib` is the `reachlib` command."""

import sys

from reachlib.cli import program

if __name__ == "__main__":
    sys.exit(program())
