"""The report as one HTML file that needs no network, and prints as a PDF."""

import datetime

import pandas as pd
from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from markupsafe import Markup
from mdit_py_plugins.dollarmath import dollarmath_plugin
from plotly.offline import get_plotlyjs

from analysis.capacity.limits import CLEARANCE
from analysis.line.description import description
from analysis.studies import capacity, limiting_spans
from linerisk import __version__
from linerisk.charts.capacity import waterfall
from linerisk.charts.figure import Chart
from linerisk.charts.route import along_chainage, route_map
from linerisk.charts.studies import main_chart_of
from linerisk.charts.template import CONFIG
from linerisk.charts.wind_reinforcement import cost_curve
from linerisk.output.rendering import render
from linerisk.output.tabulation import input_table, input_tables
from linerisk.paths import METHODS
from linerisk.report import assumptions, basis, conclusion, first_page, sections, subjects
from linerisk.report.contents import Contents

_PRINTED_WIDTH_PX = 700


def document(contents: Contents) -> bytes:
    """Return the report as a complete HTML document, with its charts and scripts inside it."""
    appendix = _appendix(contents) if contents.project.sign_off.has_appendix else None
    return _rendered(contents, _charts(contents), Markup(get_plotlyjs()), appendix).encode()


def preview(contents: Contents) -> str:
    """Return the report without its charts and its appendix, which are too slow to send after every edit."""
    return _rendered(contents, {}, Markup(), None)


def _rendered(contents: Contents, charts: dict[str, Markup], plotly: Markup, appendix: dict[str, object] | None) -> str:
    """Fill the report's template."""
    page = first_page.assemble(contents)
    reasons = [check.reason for check in contents.checks_in_subject]
    return render(
        "report.html",
        contents=contents,
        project=contents.project,
        title=subjects.TITLES[contents.subject],
        describe=description,
        page=page,
        sections=sections,
        risk_hours=basis.hours_of_year(contents.scenario.rating.period),
        failing_lines=conclusion.failing_lines(contents),
        warnings=assumptions.warnings(contents, [*page.texts, *reasons]),
        assumed_values=assumptions.assumed_values(contents),
        remarks=assumptions.remarks(contents, page.texts, page.basis.covered if page.basis else ()),
        inputs=assumptions.inputs(contents),
        rating_tables=_rating_tables(contents),
        charts=charts,
        plotly=plotly,
        appendix=appendix,
        version=__version__,
        today=datetime.date.today().isoformat(),
    )


def _rating_tables(contents: Contents) -> dict[str, pd.DataFrame]:
    """Return the tables of the rating's section, by their titles."""
    if contents.rating is None or contents.subject == "structural":
        return {}
    tables = {
        "Seasonal ratings, each with the thermal risk in its own period": contents.rating.summary.table(
            "seasonal_ratings"
        )
    }
    tables["For information: the rating under each basis, with its thermal risk over the whole year"] = (
        contents.rating.summary.table("bases")
    )
    if contents.rating.governing.capacity.limited_by == CLEARANCE:
        tables["Spans in the order in which they limit the rating"] = limiting_spans.in_order(contents.evaluation)
    if contents.survey_sensitivity is not None:
        tables["The rating if the conductor was cooler or warmer during the survey"] = contents.survey_sensitivity
    if contents.scenario.capacity.basis == "nbr5422":
        tables["Regimes of NBR 5422"] = capacity.regimes(contents.evaluation)
    return tables


def _charts(contents: Contents) -> dict[str, Markup]:
    """Return the HTML of each chart in the report, by the key under which the template places it."""
    charts = {}
    before = contents.existing if contents.is_proposal else {}
    # The rating's page holds the tables that are handed in, and has no room for a chart.
    drawn = [outcome for outcome in contents.with_pages if outcome is not contents.rating_outcome]
    for outcome in drawn:
        key = outcome.study.key
        existing_result = before[key].result if key in before else None
        draw = main_chart_of(key)
        charts[key] = _chart(draw(outcome.result, existing_result), height=280)
    if contents.subject != "structural" and contents.reconciliation:
        charts["waterfall"] = _chart(waterfall(contents.reconciliation), height=280)
    if contents.appraisal:
        chosen = contents.scenario.line.tower.reinforcement.added_strength
        charts["reinforcement"] = _chart(cost_curve(contents.appraisal, chosen), height=260)
    if (route := contents.scenario.line.route).points:
        limits = None if contents.subject == "structural" else contents.limits
        charts["map"] = _chart(route_map(route, limits), height=380)
        if limits and limits.can_rank_spans:
            charts["chainage"] = _chart(along_chainage(limits), height=200)
    return charts


def _appendix(contents: Contents) -> dict[str, object]:
    """Return the appendix's inputs, input tables and method texts."""
    scenario = contents.scenario
    chapters = ["line"]
    if scenario.line.has_shape:
        chapters.append("route")
    chapters.append("station")
    chapters += [outcome.study.key for outcome in contents.answered]
    return {
        "inputs": input_table(scenario, contents.sections()),
        "tables": input_tables(scenario),
        "methods": [_method(key) for key in (*chapters, "compare")],
    }


def _chart(chart: Chart, **size: int) -> Markup:
    """Return a chart as HTML at the width of a printed page, because Plotly does not redraw for the printer."""
    layout = {"template": "plotly_white", "width": _PRINTED_WIDTH_PX, "font": {"size": 10}, **size}
    figure = chart.figure().update_layout(**layout)
    figure.layout.sliders = ()
    # At the screen's size, the title of a vertical axis is longer than a printed chart is high.
    figure.update_xaxes(title_font_size=10).update_yaxes(title_font_size=10)
    return Markup(figure.to_html(full_html=False, include_plotlyjs=False, config={**CONFIG, "responsive": False}))


def _method(key: str) -> Markup:
    """Return a method's page of the manual as HTML, with its formulas as MathML and smaller headings."""

    def as_mathml(latex: str, options: dict[str, bool]) -> str:
        return convert(latex, display="block" if options["display_mode"] else "inline")

    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    markdown.use(dollarmath_plugin, renderer=as_mathml, double_inline=True)
    text = "\n" + (METHODS / f"{key}.md").read_text(encoding="utf-8")
    return Markup(markdown.render(text.replace("\n#", "\n###")))
