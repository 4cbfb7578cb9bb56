from analysis.studies import wind
from linerisk.charts.wind import main_chart
from tests.support.app import evaluation_with


def test_the_annual_target_is_marked_at_the_first_year_only():
    result = wind.evaluate(evaluation_with({"wind.target": 0.002}))
    figure = main_chart(result)
    (target,) = (trace for trace in figure.traces if list(trace["y"]) == [0.002])
    assert list(target["x"]) == [1]
    assert not figure.layout.get("shapes")
