"""`python -m reachlib` is the `reachlib` command."""

import sys

from reachlib.cli import main

if __name__ == "__main__":
    sys.exit(main())
