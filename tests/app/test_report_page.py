"""The report's first page, its subjects, and the Report page."""

import base64
import html
import io
import json
import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from analysis.errors import InputError
from analysis.scenario.edits import Edit
from linerisk import report
from linerisk.project import file as project_file
from linerisk.project.sign_off import SignOff
from linerisk.report import as_html, logo
from linerisk.report.contents import gather
from linerisk.session.state import MEMORY
from tests.support.app import Dashboard, project_with

RATINGS_ONLY = {"switched_off": ["surge", "insulation", "wind", "members", "foundations"]}


def body_of(project):
    return as_html.preview(gather(project, MEMORY)).partition("<body>")[2]


def as_text(markup):
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", markup)).split())


def first_page_of(project):
    return as_text(body_of(project).partition("<!-- End of the first page")[0])


def picture(size):
    noise = np.random.default_rng(0).integers(0, 256, (size[1], size[0], 4), dtype=np.uint8)
    content = io.BytesIO()
    Image.fromarray(noise).save(content, "PNG")
    return content.getvalue()


def test_the_sign_off_travels_with_the_project_and_stays_text():
    page = Dashboard("report", RATINGS_ONLY)
    page.set("recommendation:Working scenario:", "Use <b>Drake</b>.").set("sign_off:revision:", "B2")
    opened = project_file.read("line.linerisk", project_file.write(page.project))
    assert "Use &lt;b&gt;Drake&lt;/b&gt;." in body_of(opened)
    assert "revision B2" in first_page_of(opened)
    signed = json.loads(report.write(opened, ".json"))["sign_off"]
    assert (signed["revision"], signed["recommendation"]) == ("B2", "Use <b>Drake</b>.")


def test_a_recommendation_follows_its_alternative():
    project = project_with().with_alternative("Hot").recommending("Do it.").with_alternative("Twin")
    assert project.recommendation == ""
    assert project.renamed("Hot", "Hotter").recommendations == {"Hotter": "Do it."}
    assert project.without("Hot").recommendations == {}


def test_an_uprating_report_opens_with_both_ratings_and_the_failures():
    project = project_with({"capacity.needed_mva": 140}).with_alternative("Drake")
    project = project.changed(Edit({"line.conductor_choice.name": "Drake"}))
    contents = gather(project, MEMORY)
    before, after = (round(result.governing.current_a) for result in (contents.existing_rating, contents.rating))
    page = first_page_of(project)
    assert re.search(f"Uprating study.*Question.*not acceptable.*from {before} A .* to {after} A.*Signature", page)
    assert re.search("not acceptable as it stands.*conductor tension", page)
    assert "Existing, normal Existing, emergency Proposed, normal Proposed, emergency" in page
    assert "NBR 5422" not in page


def test_no_paragraph_repeats_and_the_seed_stays_in_the_appendix():
    project = project_with().with_alternative().changed(Edit({"line.conductor_choice.name": "Drake"}))
    body = body_of(project)
    paragraphs = Counter(as_text(text) for _, text in re.findall(r"<(p|li)\b[^>]*>(.*?)</\1>", body, re.DOTALL))
    assert [text for text, times in paragraphs.items() if times > 1 and text.endswith(".")] == []
    assert "seed" not in body


def test_a_structural_report_opens_without_ampacity_and_hides_no_failure():
    project = project_with({"rating.current_a": 900}).with_alternative()
    page = first_page_of(project.changed(Edit({"line.tower.design_speed_ms": 36})))
    assert page.startswith("Structural risk study")
    assert "MVA" not in page
    assert "not expected to pay for themselves" in page
    assert re.search("outside the subject.*failure of: thermal risk", page)


def test_every_raised_tower_is_listed():
    project = project_with(RATINGS_ONLY).with_alternative()
    towers = [tower.replace(attachment_m=tower.attachment_m + 0.6) for tower in project.scenario.line.section.towers]
    works = as_text(body_of(project.changed(Edit({"line.section.towers": towers}))).partition("Raised towers")[2])
    assert all(re.search(rf"\b{tower.name} \d+ [\d.]+ 0\.6 ", works) for tower in towers)


def test_a_study_that_is_switched_off_is_named_as_not_checked():
    project = replace(project_with(RATINGS_ONLY), sign_off=SignOff(subject="uprating"))
    assert re.search("not checked.*Extreme wind.*switched off", first_page_of(project))


def test_any_logo_fits_in_the_project_and_is_printed():
    page = Dashboard("report", RATINGS_ONLY).upload("logo", {"logo.png": picture((440, 120))})
    stored = page.project.sign_off.logo
    assert Image.open(io.BytesIO(base64.b64decode(stored))).size == (440, 120)
    assert f'src="data:image/png;base64,{stored}"' in body_of(page.project)


@pytest.mark.parametrize("content", [b"<svg onload='x()'/>", picture((60, 60))[:200], b""])
def test_a_file_that_is_no_picture_is_refused_as_a_logo(content):
    with pytest.raises(InputError, match="cannot be read as a picture"):
        logo.encoded("logo.png", content)


def test_a_storm_study_opens_on_its_collapses_and_says_what_would_make_the_line_pass():
    record = {"wind.observed.collapses": [{"date": "2016"}], "line.tower.years_in_service": 45, "wind.target": 0.002}
    page = first_page_of(project_with(record))
    assert "Structural risk study" in page
    assert re.search(r"takes \d+\s% of added strength", page)
    assert body_of(project_with(record)).count("Lowering the collapse probability") == 1


def test_a_proposal_that_fails_a_check_does_not_advertise_its_rating():
    project = project_with({}).with_alternative().changed(Edit({"line.voltage_kv": 230}))
    assert "cannot be operated at that rating" in first_page_of(project)


def test_page_one_says_when_the_insulation_was_checked_on_a_typical_tower_top():
    project = project_with({})
    remark = "The insulation checks use values that are typical of 138 kV for the"
    assert remark not in first_page_of(project.with_alternative())
    arm = "line.tower.head.dimensions.arm_m"
    typical = project.corrected(Edit.of_typical({arm: project.scenario.typical_values()[arm]}))
    accepted = typical.accepting([mark for mark in typical.scenario.borrowed if mark.path == arm])
    assert remark in first_page_of(accepted.with_alternative())


def test_a_section_of_the_report_names_a_failed_check_that_its_sentence_does_not_answer():
    project = project_with({}).with_alternative().changed(Edit({"line.bundle": 2}))
    section = body_of(project).partition('<h2 id="sag">')[2].partition("</section>")[0]
    assert "The highest tension of one phase is" in as_text(section)


def test_page_one_says_why_the_existing_line_fails_and_that_the_towers_need_a_check():
    low = {"line.section.ground_clearance_m": 12, "switched_off": RATINGS_ONLY["switched_off"]}
    project = project_with(low).with_alternative()
    towers = [tower.replace(attachment_m=tower.attachment_m + 9) for tower in project.scenario.line.section.towers]
    page = first_page_of(project.changed(Edit({"line.section.towers": towers, "rating.current_a": 300})))
    assert re.search("Today the existing line fails.*clearance is violated in.*rating is 0 A", page)
    assert re.search(r"Without the ground clearance limit, it would be [1-9]\d+ A", page)
    assert re.search("does not show that the proposed line is acceptable.*need a structural check", page)
    assert "Spans of the existing line that are too low at" in body_of(project)


def test_page_one_names_a_partly_checked_line_and_an_unconfirmed_service_record():
    page = first_page_of(project_with({"line.tower.years_in_service": 30}).with_alternative())
    assert "only 11 of the line's 100 towers" in page
    assert "assumes that no tower fell in the 30 years" in page
