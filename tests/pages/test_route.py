from tests.support import routes as made
from tests.support.app import Dashboard

POINTS = made.winding(12)


def test_a_file_is_asked_for_its_system_and_its_line_and_the_route_stays_meanwhile():
    grid = made.projected(POINTS)
    page = Dashboard("line").upload("route", {"grid.json": made.geojson({"North": grid, "South": grid[:4]})})
    assert page.set("route:crs", "23S").scenario.line.route.name == "Synthetic route"
    assert page.set("route:line", "South").scenario.line.route.name == "South"
    assert "over 1.20 km" in page.sentence
    assert len(page.charts) == 1  # A straight route has no critical spans to chart.
    assert page.app.get_by_key("line.azimuth_deg").disabled
    page.click("Remove the route")
    assert not page.charts


def test_a_tower_list_offers_its_section():
    page = Dashboard("line").upload("route", {"towers.csv": made.surveyed(POINTS)})
    assert (page.scenario.line.towers, len(page.scenario.line.section.towers)) == (13, 11)
    page.app.get_by_key("route:string_length_m").set_value("240,0 cm")
    towers = page.click("Use these towers as the section").scenario.line.section.towers
    assert [tower.string_length_m for tower in towers[8:]] == [2.4, 2.4, 0, 2.4, 0]
    assert "holds no line" in page.upload("route", {"a.kml": b"<kml/>"}).errors[0]
