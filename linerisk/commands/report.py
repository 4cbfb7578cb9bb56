"""`linerisk report`."""

import argparse
from pathlib import Path

from analysis.errors import InputError
from linerisk import report
from linerisk.project import file as project_file


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", type=Path, metavar="PROJECT", help="a file made by Download project")
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="OUT", help="ending in .html, .xlsx or .json"
    )
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    try:
        project = project_file.read(str(options.project), options.project.read_bytes())
        options.output.write_bytes(report.write(project, options.output.suffix))
    except OSError as error:
        raise InputError(f"{error.filename or options.output} cannot be used: {error.strerror}.") from None
    return 0
