"""The maps' background comes from the named tile server, and nothing is requested while it is off."""

import io
import math
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from PIL import Image
from playwright.sync_api import expect

from analysis.scenario.example import example
from tests.support.browser import Planner, serve


class Tiles(BaseHTTPRequestHandler):
    """Answers every request with one synthetic green tile, and records its path."""

    def do_GET(self):
        self.server.paths.append(self.path)
        picture = io.BytesIO()
        Image.new("RGB", (256, 256), "#cde6c7").save(picture, "PNG")
        self.send_response(200)
        self.send_header("Content-Type", "image/png")
        self.end_headers()
        self.wfile.write(picture.getvalue())

    def log_message(self, *_):
        pass


@pytest.fixture
def tiles():
    with ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as server:
        server.paths = []
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


def tile_of(point, zoom):
    """Return the path of the tile that holds a point, by the usual slippy-map formula."""
    latitude = math.radians(point.latitude_deg)
    column = (point.longitude_deg + 180) / 360 * 2**zoom
    row = (1 - math.log(math.tan(latitude) + 1 / math.cos(latitude)) / math.pi) / 2 * 2**zoom
    return f"/{zoom}/{int(column)}/{int(row)}.png"


def test_the_background_is_off_until_someone_asks(planner):
    planner.go("Line").open_tab("Route")
    expect(planner.page.get_by_text("which area you view")).to_be_visible()
    assert planner.page.locator(".lr-chart image").count() == 0
    assert planner.outside_requests == []


def test_the_operators_tiles_lie_under_the_route_and_can_be_switched_off(browser, tiles, tmp_path):
    url = f"http://127.0.0.1:{tiles.server_port}/{{z}}/{{x}}/{{y}}.png"
    with serve(tmp_path, LINERISK_TILE_URL=url, LINERISK_TILE_CREDIT="Synthetic tiles") as address:
        planner = Planner(browser, address).open("line").open_tab("Route")
        pictures = planner.page.locator(".lr-chart image")
        expect(pictures.first).to_be_visible()
        expect(planner.page.get_by_text("Synthetic tiles")).to_be_visible()
        zoom = int(tiles.paths[-1].split("/")[1])
        assert {tile_of(point, zoom) for point in example().line.route.points} <= set(tiles.paths)

        planner.page.get_by_text("Background map").click()
        expect(pictures).to_have_count(0)
        assert planner.outside_requests == []
