"""The report as one HTML file that needs no network, and prints as a PDF."""

import datetime
from functools import partial

from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from markupsafe import Markup
from mdit_py_plugins.dollarmath import dollarmath_plugin
from plotly.offline import get_plotlyjs

from analysis.checks import STATUS_LABELS
from analysis.formatting import Notation
from analysis.line.description import description
from analysis.scenario import facts
from analysis.studies import conclusion
from linerisk import __version__
from linerisk.charts.figure import Chart
from linerisk.charts.overview import against_targets
from linerisk.charts.route import along_chainage, route_map
from linerisk.charts.studies import main_chart_of
from linerisk.charts.template import CONFIG
from linerisk.output.rendering import render
from linerisk.output.tabulation import input_table, input_tables
from linerisk.paths import METHODS
from linerisk.report import inputs_used
from linerisk.report.contents import Contents

_PRINTED_WIDTH_PX = 700
_PRINTED_TABLES = ("Short duration", "NBR 5422 regimes")


def document(contents: Contents) -> bytes:
    """Return the report as a complete HTML document, with its charts and scripts inside it."""
    project = contents.project
    return render(
        "report.html",
        contents=contents,
        project=project,
        sentence=conclusion.sentence(contents.with_verdicts),
        changes=contents.changes(),
        warnings=contents.warnings(),
        capacities=contents.capacity_tables(_PRINTED_TABLES),
        fact_names=partial(facts.listing, contents.scenario),
        description=description(contents.scenario.line),
        charts=_charts(contents),
        inputs_used=partial(inputs_used.by_group, contents.scenario),
        appendix=_appendix(contents) if project.sign_off.has_appendix else None,
        plotly=Markup(get_plotlyjs()),
        rounded=Notation(rounds_thousands=True),
        status_labels=STATUS_LABELS,
        version=__version__,
        today=datetime.date.today().isoformat(),
    ).encode()


def _charts(contents: Contents) -> dict[str, Markup]:
    """Return the HTML of each chart in the report, by the key under which the template places it."""
    project = contents.project
    charts = {}
    before = contents.outcomes[project.existing_name] if project.alternative else {}
    # The rating's page holds the tables that are handed in, and has no room for a chart.
    drawn = [outcome for outcome in contents.with_pages if outcome is not contents.rating_outcome]
    for outcome in drawn:
        key = outcome.study.key
        existing_result = before[key].result if key in before else None
        charts[key] = _chart(main_chart_of(key)(outcome.result, existing_result), height=280)
    if picture := against_targets(drawn, list(before.values())):
        charts["overview"] = _chart(picture)
    if (route := contents.scenario.line.route).points:
        charts["map"] = _chart(route_map(route, contents.limits), height=380)
    if contents.limits and contents.limits.can_rank_spans:
        charts["chainage"] = _chart(along_chainage(contents.limits), height=200)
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
    return Markup(figure.to_html(full_html=False, include_plotlyjs=False, config={**CONFIG, "responsive": False}))


def _method(key: str) -> Markup:
    """Return a method's page of the manual as HTML, with its formulas as MathML and smaller headings."""

    def as_mathml(latex: str, options: dict[str, bool]) -> str:
        return convert(latex, display="block" if options["display_mode"] else "inline")

    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    markdown.use(dollarmath_plugin, renderer=as_mathml, double_inline=True)
    text = "\n" + (METHODS / f"{key}.md").read_text(encoding="utf-8")
    return Markup(markdown.render(text.replace("\n#", "\n###")))
