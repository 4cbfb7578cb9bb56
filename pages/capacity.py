"""Capacity."""

from dataclasses import replace

from analysis.scenario.studies.capacity import STUDY
from linerisk import state
from linerisk.charts.capacity import main_chart
from linerisk.widgets.fields import fields
from linerisk.widgets.page import StudyPage

page = StudyPage(STUDY if state.scenario().capacity.needed_mva else replace(STUDY, criterion=None))
with page.inputs:
    fields("capacity.needed_mva", "line.terminal_limit_a")
page.answer(main_chart)
