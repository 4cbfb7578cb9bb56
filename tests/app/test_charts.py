import json

import pytest

from linerisk.charts.template import chart
from tests.support.app import check_chart


def test_layout_changes_merge_and_leave_shared_settings_alone():
    shared = {"range": [0, 1]}
    drawn = chart("Current (A)", xaxis=shared, yaxis=shared).update_x_axis(range=[5, 6])
    assert (drawn.layout["xaxis"]["title"], drawn.layout["xaxis"]["range"]) == ({"text": "Current (A)"}, [5, 6])
    assert drawn.layout["yaxis"]["range"] == shared["range"] == [0, 1]


@pytest.mark.parametrize("mistake", [{"colour": "red"}, {"mode": "dots"}, {"line_color": "red"}])
def test_the_page_tests_catch_what_the_browser_would_ignore(mistake):
    def sent(**properties):
        return json.dumps({"traces": [{"type": "scatter", "y": [1, 2], **properties}], "layout": chart().layout})

    check_chart(sent())
    with pytest.raises(ValueError, match="Invalid"):
        check_chart(sent(**mistake))
