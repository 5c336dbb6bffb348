"""The `arcglyph` command."""

import signal
import sys

from . import _native


def main() -> int:
    """Run the program on this process's arguments, and return its exit status."""
    # Python would act on Ctrl-C only once the program had finished, and `view` never does.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.run_program(["arcglyph", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
