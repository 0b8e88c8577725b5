"""Arguments in, messages out."""

import atexit
import gc
import io
import os
import sys
import warnings

from prumo.cli.commands import app
from prumo.cli.messages import REFUSED
from prumo.errors import InputError


def main() -> None:
    if sys.getfilesystemencoding() == "ascii":
        # Under such a locale, no file with an accent could be named.
        os.execv(sys.executable, [sys.executable, "-X", "utf8", "-m", "prumo", *sys.argv[1:]])
    # The matrices are small and projects already run side by side: more BLAS threads only wait on each other.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and little garbage: collecting often, and again at exit, costs a tenth of a check.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    # These are for pyHanko's authors.
    warnings.filterwarnings("ignore", module="pyhanko")
    for stream in (sys.stdout, sys.stderr):
        # Not every console has γ.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="prumo")
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(REFUSED)
