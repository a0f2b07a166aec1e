"""``python -m precision_fapt`` is the ``fapt`` command."""

import sys

from precision_fapt.cli import main

if __name__ == "__main__":
    sys.exit(main())
