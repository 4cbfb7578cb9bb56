"""Rate one fleet in a process that is separate from the server."""

import os
import pickle
import sys
from contextlib import suppress

from analysis.errors import InputError
from analysis.fleet import assessment
from linerisk.fleet.workers import local_processes


def main() -> None:
    """Read a pickled order from standard input, and write pickled progress and then the outcome to standard output."""
    if hasattr(os, "nice"):
        os.nice(3)  # Pages come first, but a busy machine must not starve the job.
    order = pickle.load(sys.stdin.buffer)
    files = {kind: {name: path.read_bytes() for name, path in named.items()} for kind, named in order.files.items()}
    request = assessment.Request(**files, options=order.options)
    with suppress(BrokenPipeError), os.fdopen(os.dup(1), "wb") as pipe:
        os.dup2(2, 1)  # Whatever a library prints must not be mistaken for a report.

        def report(message: object) -> None:
            pickle.dump(message, pipe)
            pipe.flush()

        try:
            with local_processes() as executor:
                report(assessment.run(request, executor, report))
        except InputError as refusal:
            report(str(refusal))


if __name__ == "__main__":
    main()
