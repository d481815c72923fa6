"""The command line: a thin front end over the public functions."""

import gc
import io
import sys
from pathlib import PurePath

_INTERRUPTED = 130


def main() -> None:
    sys.stdout, sys.stderr = sys.stdout or io.StringIO(), sys.stderr or io.StringIO()  # there may be no console
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A Windows pipe may not be able to spell a tendon's name; that must not stop the run.
            stream.reconfigure(errors="backslashreplace")
    gc.set_threshold(1_000_000)  # reading makes a list a row and no cycles, so collecting only costs time
    try:
        from stressfield.cli.app import app

        app(prog_name="stressfield")
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except Exception as error:  # Python would exit with 1, which here says that the work was done
        import traceback

        from stressfield.cli.output import CANNOT_RUN, refuse

        last = traceback.extract_tb(error.__traceback__)[-1]
        where = f"{type(error).__name__} in {PurePath(last.filename).name}, line {last.lineno}: {error}"
        refuse([f"A fault in the program, with no result ({where}). Send this and the job to its developers."])
        sys.exit(CANNOT_RUN)
    finally:
        gc.freeze()  # or Python would look through everything once more on its way out
