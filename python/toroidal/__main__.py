"""The `toroidal` command."""

import sys

from . import _native


def main() -> int:
    """Runs the command with the arguments of this process, and gives its exit status."""
    return _native.command(["toroidal", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
