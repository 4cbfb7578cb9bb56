import pytest
from playwright.sync_api import expect

from tests.support.browser import Planner, serve

_DRAWN = "chart => chart.querySelector('.js-plotly-plot')._fullLayout"


def drag(page, box, start, end):
    page.mouse.move(box["x"] + start[0] * box["width"], box["y"] + start[1] * box["height"])
    page.mouse.down()
    page.mouse.move(box["x"] + end[0] * box["width"], box["y"] + end[1] * box["height"], steps=3)
    page.mouse.up()


def test_a_deep_link_under_a_sub_path_draws_a_chart_that_keeps_its_view_and_follows_the_theme(browser, tmp_path):
    with serve(tmp_path, "--server.baseUrlPath", "tools/linerisk") as address:
        planner = Planner(browser, f"{address}/tools/linerisk").open("rating")
        page, chart = planner.page, planner.page.locator(".lr-chart").first

        def drawn(part):
            return chart.evaluate(f"{_DRAWN}.{part}")

        expect(page.get_by_test_id("stSidebarNav")).to_contain_text("Validation")
        box, whole = chart.bounding_box(), drawn("xaxis.range")
        assert box["y"] + box["height"] <= 768
        drag(page, box, (0.2, 0.2), (0.5, 0.6))
        expect(chart.get_by_role("button", name="Reset view")).to_be_visible()
        zoomed = drawn("xaxis.range"), drawn("yaxis.range")
        assert whole[0] < zoomed[0][0] < zoomed[0][1] < whole[1]
        planner.type("Design temperature", "80")
        expect(planner.sentence).to_contain_text("80 °C")
        assert (drawn("xaxis.range"), drawn("yaxis.range")) == zoomed

        plot = chart.locator(".nsewdrag").bounding_box()
        page.mouse.move(plot["x"] + plot["width"] / 2, plot["y"] + plot["height"] / 2)
        expect(chart.locator(".hoverlayer .legend")).to_be_visible()
        page.mouse.down()
        page.mouse.up()
        current = page.get_by_role("textbox", name="Current (A)")
        expect(current).not_to_have_value("540")
        assert abs(float(current.input_value()) - sum(zoomed[0]) / 2) < 5
        expect(planner.sentence).to_contain_text(f"At {current.input_value()} A")

        planner.click("Reset view")
        assert drawn("xaxis.range")[1] > zoomed[0][1] + 100
        page.emulate_media(color_scheme="dark")
        expect(chart.locator(".xtick text").first).to_have_css("fill", "rgb(228, 233, 239)")

        planner.go("Tower members")
        page.get_by_text("Turn the tower in 3D").click()
        planner.settle()
        chart = page.locator(".lr-chart").last
        chart.scroll_into_view_if_needed()
        before = drawn("scene.camera.eye")
        drag(page, chart.bounding_box(), (0.4, 0.5), (0.55, 0.5))
        expect(chart.get_by_role("button", name="Reset view")).to_be_visible()
        turned = drawn("scene.camera.eye")
        planner.type("Typical span", "400")
        assert drawn("scene.camera.eye") == pytest.approx(turned)
        assert turned != pytest.approx(before, abs=0.1)
        assert planner.outside_requests == []


def test_the_server_spends_no_time_compressing_the_chart_library(planner):
    planner.go("Thermal rating")
    sizes = planner.page.evaluate(
        "performance.getEntriesByType('resource').filter(file => file.name.includes('/plotly-'))"
        ".map(file => [file.encodedBodySize, file.decodedBodySize])"
    )
    [(sent_bytes, file_bytes)] = sizes
    assert sent_bytes == file_bytes > 0
