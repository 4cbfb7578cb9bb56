"""The command `linerisk validate` calculates the validation cases and prints them."""

import argparse
import json
from dataclasses import asdict

from analysis.validation import all_cases


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's options to its parser."""
    parser.add_argument(
        "--json",
        action="store_true",
        help="print the cases as a JSON list, each with its id and its published, target and computed values",
    )
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    """Print every validation case. Return exit status 1 if any case is outside its tolerance, and 0 otherwise."""
    cases = all_cases()
    if options.json:
        print(json.dumps([asdict(case) for case in cases], indent=1))
    else:
        print(f"{'case':46}{'published':>12}{'independent':>13}{'Linerisk':>12}{'difference':>12}")
        for case in cases:
            published = "-" if case.published is None else f"{case.published:.5g}"
            figures = f"{published:>12}{case.target:13.5g}{case.computed:12.5g}{case.difference:+12.2%}"
            mark = "" if case.agrees else "  FAIL"
            print(f"{case.id:46}{figures}{mark}")
            if case.reason:
                print(f"    {case.reason}")
    return 0 if all(case.agrees for case in cases) else 1
