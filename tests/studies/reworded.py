"""Prints the results of some lines as JSON. With the argument `reworded`, every label and message is first replaced.

Each text gets a different replacement, so that code which compares two texts no longer finds them equal.
"""

import dataclasses
import itertools
import json
import sys

_COUNTER = itertools.count()
LINES = ("example", "over-tensioned", "higher voltage on new towers", "no ground", "untested soil", "guessed heights")


def _other_text():
    return f"Text {next(_COUNTER)}"


def _reword(kind, *fields):
    original = kind.__init__

    def initialise(self, *args, **kwargs):
        original(self, *args, **kwargs)
        for field in fields:
            if getattr(self, field):
                object.__setattr__(self, field, _other_text())

    kind.__init__ = initialise


def reword_everything():
    from analysis import checks, errors, inputs, notes, results

    _reword(results.KeyFigure, "label", "detail")
    _reword(results.Table, "label")
    _reword(results.Summary, "sentence")
    _reword(checks.Check, "label", "reason", "remedy")
    _reword(notes.Note, "finding", "remedy", "assumption")
    _reword(inputs.FieldSpec, "label", "help", "blank")
    errors.InputError.__str__ = lambda error: _other_text()
    from analysis.cost.assessment import LABELS
    from analysis.scenario.facts import NAMES

    for labels in (checks.STATUS_LABELS, LABELS, NAMES):
        labels.update({key: _other_text() for key in labels})


def results():
    from analysis.compare.side_by_side import side_by_side
    from analysis.studies.evaluation import Evaluation
    from tests.released import projects

    lines = {name: projects.PROJECTS[name]() for name in LINES}
    found = {name: projects.numbers(line) for name, line in lines.items()}
    found["checks"] = [
        dataclasses.astuple(dataclasses.replace(check, label="", reason="", remedy=""))
        for line in lines.values()
        for study in projects.STUDIES
        for check in line.result(study).checks.values()
    ]
    compared = side_by_side({name: Evaluation(lines[name]._project.scenario) for name in LINES[:3]})
    found["directions"] = [[row.key, *(cell.direction for cell in row.cells)] for row in compared.rows]
    found["effects"] = [
        {effect: [check.key for check in checks] for effect, checks in alternative.effects.items()}
        for alternative in compared.consequences
    ]
    return {"results": found, "label": lines["example"].result("rating").figures["thermal_risk"].label}


if __name__ == "__main__":
    if sys.argv[1:] == ["reworded"]:
        reword_everything()
    print(json.dumps(results()))
