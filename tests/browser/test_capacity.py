import io

import pandas as pd
from playwright.sync_api import expect


def test_a_planner_downloads_the_tables_and_takes_an_option(planner):
    planner.go("Line rating")
    sheets = pd.read_excel(io.BytesIO(planner.download("All tables as Excel")), sheet_name=None)
    assert len(sheets["Capacities"]) == 8
    planner.open_tab("Uprating options").click("20 % more").click("Add as an alternative")
    expect(planner.page.get_by_text("MVA is reached")).to_be_visible()
