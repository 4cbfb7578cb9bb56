"""`linerisk report` writes the report of a project file."""

import argparse
import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from analysis.errors import InputError
from analysis.scenario.scenario import Scenario
from analysis.tables.rows import parse_cell
from linerisk import report
from linerisk.project import file as project_file
from linerisk.project import format_1
from linerisk.project.sign_off import SUBJECTS
from linerisk.project.what_if import WhatIf


def configure(parser: argparse.ArgumentParser) -> None:
    """Add this command's arguments to its parser."""
    parser.add_argument("project", type=Path, metavar="PROJECT", help="a .linerisk project file")
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="OUT",
        help="the report to write, ending in .html, .xlsx or .json",
    )
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        dest="settings",
        metavar="PATH=VALUE",
        help="change an input first, as in line.bundle=2; use the units of the Python interface, and JSON for a table",
    )
    parser.add_argument("--subject", choices=SUBJECTS, help="the subject of an HTML report, in place of the project's")
    parser.add_argument("--appendix", action="store_true", help="add every input and method to an HTML report")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    """Read the project, apply the `--set` changes, write the report, and return the exit code."""
    try:
        project = project_file.read(str(options.project), options.project.read_bytes())
        changes = dict(_setting(project.scenario, text) for text in options.settings)
        project = WhatIf(project).updated(changes).project
        if options.appendix:
            project = replace(project, sign_off=project.sign_off.replace(has_appendix=True))
        if options.subject:
            project = replace(project, sign_off=project.sign_off.replace(subject=options.subject))
        options.output.write_bytes(report.write(project, options.output.suffix))
    except OSError as error:
        raise InputError(f"The file {error.filename or options.output} cannot be used: {error.strerror}.") from None
    return 0


def _setting(scenario: Scenario, text: str) -> tuple[str, Any]:
    """Parse one `PATH=VALUE` argument into an input's path and value. An empty value leaves the input blank."""
    path, has_value, value = (part.strip() for part in text.partition("="))
    if not has_value:
        raise InputError(f"--set needs a path and a value, as in line.bundle=2, but was given '{text}'.")
    try:
        spec = scenario.spec(path := format_1.current_path(path))
    except (AttributeError, KeyError):
        raise InputError(f"There is no input at '{path}'. A JSON report lists the path of every input.") from None
    if spec.kind not in ("table", "group", "numbers", "choices"):
        if not value:
            return path, None
        if spec.scale != 1:  # The command takes stored values, so the unit on screen does not apply.
            spec = replace(spec, scale=1, unit="")
        return path, parse_cell(spec, value)
    try:
        return path, json.loads(value or "[]")
    except ValueError:
        raise InputError(f"{path} takes JSON, such as [1, 2], but '{value[:60]}' is not valid JSON.") from None
