"""Tower members."""

from functools import partial

from analysis.scenario.studies.members import PRESETS, STUDY
from linerisk.charts.members import main_chart
from linerisk.views import members as views
from linerisk.widgets.conductor import conductor_picker
from linerisk.widgets.fields import field, field_row, fields, presets
from linerisk.widgets.page import StudyPage, advanced

page = StudyPage(STUDY)
with page.inputs:
    from_geometry = field("members.source") == "geometry"
    basis = field("members.basis")
    field("members.design_speed_ms")
    if from_geometry:
        conductor_picker()
    fields("members.target_beta", "members.target")
    presets("members", PRESETS, "Load a case")

    @advanced
    def more_inputs() -> None:
        if from_geometry:
            field_row("members.loading.wind_span_m", "members.loading.weight_span_m")
            fields(
                *(
                    f"members.loading.{name}"
                    for name in ("directions_deg", "weight_factor", "roughness_factor", "span_factor")
                )
            )
            fields("line.bundle", "members.geometry.hole_m")
        fields(
            *(f"members.scatter.{name}" for name in ("resistance_family", "resistance_variation", "resistance_bias"))
        )
        fields("members.scatter.dead_family", "members.scatter.dead_variation")
        for name in ("wind_family", "wind_variation"):
            field(f"members.scatter.{name}", disabled=basis == "annual")


page.answer(main_chart)
page.tabs(
    {
        "Bars": views.ranking,
        "Utilisation": views.utilisation,
        "One bar": views.one_bar,
        "Reinforcement": views.reinforcement,
        "Whole tower": partial(views.whole_tower, baseline=page.baseline),
    },
    editors={"Tower data": views.tower_data},
)
