from tests.support.app import Dashboard

PATH = "line.section.towers"
TOWERS = b"Distance,Ground level,Attachment height,String length,Mass (kg),Remark\n0,700,18,0,0,a\n350,705,20,2,60,b\n"


def test_a_column_that_might_be_needed_is_matched_before_the_table_is_used():
    page = Dashboard("line").open_tab("Section")
    before = page.scenario.get(PATH)
    assert "not recognised" in page.upload(PATH, {"a.csv": TOWERS}).warnings
    assert page.scenario.get(PATH) == before
    page.click("Read this way")
    assert [tower.string_mass_kg for tower in page.scenario.get(PATH)] == [0, 60]
    assert any("Remark" in caption.value for caption in page.app.caption)
