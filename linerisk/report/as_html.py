"""The report as one HTML file that needs no network, and prints as a PDF."""

import datetime
from importlib import import_module

from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from markupsafe import Markup
from mdit_py_plugins.dollarmath import dollarmath_plugin
from plotly.offline import get_plotlyjs

from analysis.errors import InputError
from analysis.line.description import description
from analysis.results import Caution
from analysis.scenario import costs, overview
from linerisk import __version__
from linerisk.charts.cost import against_design_speed
from linerisk.charts.figure import Chart
from linerisk.charts.overview import against_targets
from linerisk.charts.route import along_chainage, route_map
from linerisk.charts.template import CONFIG
from linerisk.paths import METHODS
from linerisk.rendering import render
from linerisk.report.contents import Contents
from linerisk.tabulation import input_table, input_tables

_PRINTED_WIDTH_PX = 700


def document(contents: Contents) -> bytes:
    project = contents.project
    is_compared = project.baseline not in (None, project.active)
    before = {each.study.key: each for each in contents.outcomes[project.baseline or project.active] if is_compared}
    charts = {}
    for outcome in contents.answered:
        key = outcome.study.key
        main_chart = import_module(f"linerisk.charts.{key}").main_chart
        charts[key] = _chart(main_chart(outcome.result, before[key].result if key in before else None))
    if picture := against_targets(contents.active, list(before.values())):
        charts["overview"] = _chart(picture)
    line = project.scenario.line
    if line.route.points:
        charts["map"] = _chart(route_map(line.route, contents.limits))
    if contents.limits:
        charts["chainage"] = _chart(along_chainage(contents.limits))
    chapters = ("line", *["route"] * line.has_shape, "station", *(each.study.key for each in contents.answered))
    try:
        curve = costs.against_design_speed(contents.evaluation)
        cost_sentence, charts["cost"] = curve.sentence, _chart(against_design_speed(curve))
    except InputError as error:
        cost_sentence = str(error)
    return render(
        "report.html",
        contents=contents,
        project=project,
        sentence=overview.sentence(contents.active),
        description=description(line),
        charts=charts,
        cost_sentence=cost_sentence,
        inputs=input_table(project.scenario, contents.sections()),
        input_tables=input_tables(project.scenario),
        methods=[_method(key) for key in (*chapters, "compare")],
        is_caution=lambda note: isinstance(note, Caution),
        plotly=Markup(get_plotlyjs()),
        version=__version__,
        today=datetime.date.today().isoformat(),
    ).encode()


def _chart(chart: Chart) -> Markup:
    """At the width of a printed page, since Plotly does not redraw for the printer."""
    figure = chart.figure(checked=True).update_layout(
        template="plotly_white", width=_PRINTED_WIDTH_PX, font={"size": 11}
    )
    return Markup(figure.to_html(full_html=False, include_plotlyjs=False, config={**CONFIG, "responsive": False}))


def _method(key: str) -> Markup:
    def as_mathml(latex: str, options: dict[str, bool]) -> str:
        return convert(latex, display="block" if options["display_mode"] else "inline")

    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    markdown.use(dollarmath_plugin, renderer=as_mathml, double_inline=True)
    text = "\n" + (METHODS / f"{key}.md").read_text(encoding="utf-8")
    return Markup(markdown.render(text.replace("\n#", "\n###")))
