"""The Foundations page shows how often guy foundations fail a pull-out test."""

from analysis.studies.foundations import STUDY
from linerisk.charts.foundations import main_chart
from linerisk.views import foundations as views
from linerisk.views import foundations_data as data
from linerisk.widgets.fields import fields
from linerisk.widgets.page import StudyPage, advanced

page = StudyPage(STUDY)
with page.inputs:
    data.examples()
    fields("foundations.evidence.source", "foundations.limits.maximum_m", "foundations.limits.residual_m")
    fields("foundations.target", "foundations.guy_correlation")

    @advanced
    def more_inputs() -> None:
        """Show the inputs that are seldom changed."""
        fields("foundations.limits.maximum_variation", "foundations.limits.residual_variation")
        fields("foundations.evidence.resolution_m", "foundations.band_across_families")


page.answer(main_chart)
page.tabs(
    {
        "Risk by soil": views.by_soil,
        "Fitted distributions": views.fits,
        "Fault tree": views.fault_tree,
        "Limits for the target": views.limits_for_target,
    },
    editors={"Data": data.editor},
)
