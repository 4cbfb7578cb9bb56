"""`linerisk validate`."""

import argparse
import json
from dataclasses import asdict

from analysis.validation import all_cases


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print a list of {id, published, target, computed}")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    """Exits with 1 if a case misses its independent solution."""
    cases = all_cases()
    if options.json:
        print(json.dumps([asdict(case) for case in cases], indent=1))
    else:
        print(f"{'case':46}{'published':>12}{'independent':>13}{'ours':>12}{'difference':>12}")
        for case in cases:
            published = "-" if case.published is None else f"{case.published:.5g}"
            figures = f"{published:>12}{case.target:13.5g}{case.computed:12.5g}{case.difference:+12.2%}"
            print(
                f"{case.id:46}{figures}{'' if case.agrees else '  MISSED'}" + (case.reason and f"\n    {case.reason}")
            )
    return 0 if all(case.agrees for case in cases) else 1
