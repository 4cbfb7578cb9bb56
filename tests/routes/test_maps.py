"""The map's projection and the KML export agree with PROJ and with the route reader."""

from xml.etree import ElementTree

import numpy as np
import pytest
from pyproj import Transformer

from analysis import routes
from analysis.errors import InputError
from analysis.studies import rating
from linerisk.charts import route_kml
from linerisk.charts.background import Projection
from linerisk.hosting.tiles import tile_server
from linerisk.output import kml
from tests.routes.test_studies import POINTS, evaluation_of, on

KML = {"k": "http://www.opengis.net/kml/2.2"}


def test_positions_lie_on_the_tiles_where_web_mercator_puts_them():
    positions = np.random.default_rng(1).uniform([-70, -33], [-35, 5], size=(50, 2))
    projection = Projection.around(positions)
    world = projection.empty_map(100).layout["meta"]["world"]
    x, y = projection.km(positions).T
    east_m, north_m = Transformer.from_crs(4326, 3857, always_xy=True).transform(*positions.T)
    width_m = 2 * np.pi * 6_378_137
    assert (x - world["west"]) / world["size"] == pytest.approx(0.5 + east_m / width_m, abs=1e-7)
    assert (world["north"] - y) / world["size"] == pytest.approx(0.5 - north_m / width_m, abs=1e-7)


def test_a_route_across_the_date_line_stays_in_one_piece():
    positions = np.array([[179.99, -17.0], [-179.99, -17.0]])
    assert np.ptp(Projection.around(positions).km(positions)[:, 0]) == pytest.approx(2.13, abs=0.01)


def test_an_exported_line_is_read_back_at_the_same_positions():
    positions = np.array([[-43.77, -21.22], [-43.78, -21.10], [-43.70, -21.00]])
    content = kml.document("Fleet", {"Pass": [kml.Placemark("São João & Cia", [positions], "#0072b2")]})
    (route,) = routes.read({"line.kml": content})
    assert route.name == "São João & Cia"
    assert route.parts[0] == pytest.approx(positions)
    assert ElementTree.fromstring(content).find(".//k:LineStyle/k:color", KML).text == "ffb27200"


def test_a_name_with_markup_stays_text_in_google_earth():
    placemark = kml.Placemark("<img src=x>\x01", [np.zeros((1, 2))], "rgb(1, 2, 3)")
    root = ElementTree.fromstring(kml.document("Line", {"Spans": [placemark]}))
    assert root.find(".//k:Placemark/k:name", KML).text == "&lt;img src=x&gt;"


@pytest.mark.parametrize(("risk", "is_ranked"), [(0.005, False), (0.3, True)])
def test_the_exported_spans_are_coloured_only_when_the_map_is(risk, is_ranked):
    evaluation = evaluation_of(on(POINTS).updated({"rating.risk": risk}))
    content = route_kml.document("Line", evaluation.scenario.line.route, rating.limiting_parts(evaluation))
    spans = ElementTree.fromstring(content).find(".//k:Folder", KML)
    assert (len({style.text for style in spans.iterfind(".//k:styleUrl", KML)}) > 1) == is_ranked


def test_the_operator_can_forbid_backgrounds(monkeypatch):
    monkeypatch.setenv("LINERISK_TILE_URL", "none")
    assert tile_server() is None


def test_a_tile_address_without_placeholders_is_refused(monkeypatch):
    monkeypatch.setenv("LINERISK_TILE_URL", "http://127.0.0.1/tiles")
    with pytest.raises(InputError, match="LINERISK_TILE_URL"):
        tile_server()
