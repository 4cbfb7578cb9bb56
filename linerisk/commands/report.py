"""`linerisk report`."""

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
from linerisk.project.what_if import WhatIf


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", type=Path, metavar="PROJECT", help="a file made by Download project")
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="OUT", help="ending in .html, .xlsx or .json"
    )
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        dest="settings",
        metavar="PATH=VALUE",
        help="change an input of the active scenario first, in SI, as in line.bundle=2; a table is JSON",
    )
    parser.add_argument("--appendix", action="store_true", help="add every input and method to an HTML report")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    try:
        project = project_file.read(str(options.project), options.project.read_bytes())
        changes = dict(_setting(project.scenario, text) for text in options.settings)
        project = WhatIf(project).updated(changes).project
        project = (
            replace(project, sign_off=project.sign_off.replace(has_appendix=True)) if options.appendix else project
        )
        options.output.write_bytes(report.write(project, options.output.suffix))
    except OSError as error:
        raise InputError(f"{error.filename or options.output} cannot be used: {error.strerror}.") from None
    return 0


def _setting(scenario: Scenario, text: str) -> tuple[str, Any]:
    """An empty value leaves the input blank."""
    path, has_value, value = (part.strip() for part in text.partition("="))
    if not has_value:
        raise InputError(f"'{text}' should be a path and a value, as in line.bundle=2.")
    try:
        spec = scenario.spec(path := format_1.current_path(path))
    except (AttributeError, KeyError):
        raise InputError(f"There is no input at '{path}'. The inputs of a JSON report show every path.") from None
    if spec.kind not in ("table", "group", "numbers", "choices"):
        return path, parse_cell(replace(spec, scale=1, unit=spec.unit * (spec.scale == 1)), value) if value else None
    try:
        return path, json.loads(value or "[]")
    except ValueError:
        raise InputError(f"{path} takes JSON, such as [1, 2], and '{value[:60]}' is not.") from None
