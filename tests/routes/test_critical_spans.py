"""Critical spans and weather warnings are shown only when the weather record supports them."""

import numpy as np
import pytest

from analysis.studies import capacity, rating
from linerisk.charts.route import route_map
from tests.routes.test_studies import BARE, POINTS, evaluation_of, on
from tests.support import routes as made
from tests.support import synthetic
from tests.support.notes import codes, warning_codes
from tests.support.shared import shared_files


@pytest.mark.parametrize(("risk", "is_ranked"), [(0.005, False), (0.3, True)])
def test_spans_are_coloured_only_when_enough_hours_rank_them(risk, is_ranked):
    evaluation = evaluation_of(on(POINTS).updated({"rating.risk": risk}))
    limits = rating.limiting_parts(evaluation)
    chart = route_map(evaluation.scenario.line.route, limits)
    assert limits.can_rank_spans == is_ranked
    assert any("colorbar" in trace.get("marker", {}) for trace in chart.traces) == is_ranked


def test_a_real_line_keeps_only_the_weather_warnings_that_matter():
    files = shared_files("stations/along_route/*")
    line = BARE.updated({"line.max_temperature_c": 60}).with_route(shared_files("routes/cemig_barbacena*"))
    line = line.with_station(files, station_code="A502").with_station(files, station_code="A513", add=True)
    notes = capacity.evaluate(evaluation_of(line)).notes
    assert warning_codes(notes) == {
        "clearance_not_checked",
        "thin_months",
        "gaps_filled",
        "calms",
        "natural_convection_altitude",
    }
    assert {"no_wind_direction", "removed_by_stuck_sensor"} <= codes(notes)


def test_missing_directions_stay_a_warning_when_they_could_lower_the_rating():
    records = synthetic.weather()
    records["wind_speed_ms"] += 1
    records.loc[records.index[500:], "wind_direction_deg"] = np.nan
    line = on(made.walk([40, 40]), BARE.with_station({"a.csv": synthetic.inmet_file(records, "Z997")}))
    assert "no_wind_direction" in warning_codes(capacity.evaluate(evaluation_of(line)).notes)
