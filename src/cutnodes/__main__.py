"""`python -m cutnodes` is the command `cutnodes`."""

import sys

from cutnodes.cli import main

if __name__ == "__main__":
    sys.exit(main())
