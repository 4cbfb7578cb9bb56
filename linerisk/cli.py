"""Parse and run the `linerisk` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from analysis.errors import InputError
from linerisk import __version__
from linerisk.commands import wildcards
from linerisk.fleet.workers import limit_threads
from linerisk.paths import APP

COMMANDS = {
    "station": "summarise weather station files, or print their hourly record as CSV",
    "rating": "calculate how often a current overheats a conductor, from weather station files",
    "fleet": "calculate the thermal rating of every line in a route file, from its nearest weather stations",
    "validate": "recalculate the published validation cases, and compare the results",
    "report": "write a project's report as HTML, Excel or JSON",
    "backup": "copy the server's drafts and shared links to a backup file",
    "restore": "replace the server's drafts and shared links with those in a backup file",
    "store": "list, delete or compact the server's drafts and shared links",
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a subcommand, or start the dashboard if none is given. Return the exit code, which is 2 for bad input."""
    limit_threads()
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    if not arguments or (arguments[0].startswith("--") and arguments[0] not in ("--help", "--version")):
        return _serve(arguments)
    parser = argparse.ArgumentParser(
        "linerisk",
        description="With no command, this starts the dashboard and accepts Streamlit options such as --server.port.",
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
        wildcards.expand(options)
        return int(options.run(options))
    except InputError as error:
        print(f"linerisk: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _serve(streamlit_options: list[str]) -> int:
    """Run the dashboard until it is stopped."""
    from streamlit.web import cli

    cli.main(["run", str(APP), *streamlit_options], prog_name="streamlit")
    return 0
