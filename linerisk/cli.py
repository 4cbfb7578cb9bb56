"""The `linerisk` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from analysis.errors import InputError
from linerisk import __version__
from linerisk.fleet.workers import limit_threads
from linerisk.paths import APP

COMMANDS = {
    "station": "say what station files hold, or print their record as CSV",
    "rating": "the thermal risk of a current, from station files",
    "fleet": "rate every line of a route file, each on its nearest stations",
    "validate": "compute the published cases",
    "report": "write a project's report as HTML, Excel or JSON",
    "backup": "copy the server's drafts and shared links to a file",
    "restore": "put a backup in the place of the server's drafts and shared links",
}


def main(arguments: Sequence[str] | None = None) -> int:
    limit_threads()
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    if not arguments or (arguments[0].startswith("--") and arguments[0] not in ("--help", "--version")):
        return _serve(arguments)
    parser = argparse.ArgumentParser(
        "linerisk",
        description="With no command, start the dashboard; Streamlit's options, such as --server.port, apply.",
    )
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(dest="command", required=True)
    for name, purpose in COMMANDS.items():
        command = commands.add_parser(name, help=purpose, description=purpose)
        if name == arguments[0]:  # Each imports a good deal, so load only the one asked for.
            import_module(f"linerisk.commands.{name}").configure(command)
    options = parser.parse_args(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # A Windows pipe cannot carry every character.
    try:
        return int(options.run(options))
    except InputError as error:
        print(f"linerisk: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _serve(streamlit_options: list[str]) -> int:
    from streamlit.web import cli

    cli.main(["run", str(APP), *streamlit_options], prog_name="streamlit")
    return 0
