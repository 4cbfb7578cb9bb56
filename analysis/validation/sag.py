"""These cases are ten level spans of Lapwing conductor, heated from 10 °C to 100 °C."""

from collections.abc import Iterator

from scipy.constants import g

from analysis.sag import published
from analysis.sag.change import Material
from analysis.sag.stringing import string_up
from analysis.sag.terrain import survey
from analysis.validation.case import Case

_SOURCE = "Furtado 2008, Table 2.3"
# Each span number has its published value and its independent solution.
_SAGS_M = {2: (15.2, 15.241), 4: (2.4, 2.4284), 8: (23.7, 23.741)}
_TENSIONS_KGF = {2: (2694.1, 2693.9), 4: (2585.2, 2585.2), 8: (2945.5, 2945.7)}
_ROUNDED = "The source gives sags to a tenth of a metre."
_FITTED = (
    "The source omits the properties of the conductor and the insulator strings, so these were fitted to the ten "
    "published tensions."
)


def cases() -> Iterator[Case]:
    """Yield the ruling span, and the sag and tension of three of the spans."""
    reference = published.STRINGING.tension_n or 0, published.STRINGING.temperature_c
    strung = string_up(survey(published.SECTION), Material(published.CONDUCTOR.conductor), 1, *reference)
    ruling_m = float(strung.ruling_span_m[0])
    spans = strung.at(100).spans
    yield Case("sag.lapwing_ruling_span_m", "Ruling span of ten spans (m)", _SOURCE, 304.8, 304.78, 0.001, ruling_m)
    for span in _SAGS_M:
        key = f"sag.lapwing_span{span}"
        where = f"the {published.SPANS_M[span - 1]:g} m span of Lapwing conductor at 100 °C"
        sag_m = float(spans.sag_m[0, span - 1])
        tension_kgf = float(spans.horizontal_tension_n[0, span - 1] / g)
        yield Case(f"{key}_sag_m", f"Sag of {where} (m)", _SOURCE, *_SAGS_M[span], 0.01, sag_m, _ROUNDED)
        tension = f"Horizontal tension of {where} (kgf)"
        yield Case(f"{key}_tension_kgf", tension, _SOURCE, *_TENSIONS_KGF[span], 0.003, tension_kgf, _FITTED)
