"""This module takes each line's data from the table of lines, the route file, ONS's table or the defaults."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from analysis.capacity.limits import mva_per_ampere
from analysis.errors import InputError
from analysis.fleet import attributes, plausibility
from analysis.fleet.inputs import Facts, LineData, Options
from analysis.fleet.ons import OnsLine
from analysis.fleet.sources import Sources
from analysis.formatting import count
from analysis.inputs import specs
from analysis.routes import Route

_ROUNDING = 0.02


class MissingDefaultsError(InputError):
    """Some lines lack a value that has no default either. `fields` names those fields of `Facts`."""

    def __init__(self, needs: Mapping[str, int]) -> None:
        sentences = (
            f"A default {specs(Facts)[field].label.lower()} is needed, because the files give none for "
            f"{count(lines, 'line')}."
            for field, lines in needs.items()
        )
        super().__init__(" ".join(sentences))
        self.fields = tuple(needs)


@dataclass(frozen=True, eq=False)
class FleetLine:
    """One line of a fleet. `assumed` names the fields that took a default, and `fault` says why it cannot be rated.

    `ons_line` is its match in ONS's table. `misfit` says why the assumed values cannot be those of this line, whose
    declared rating is then not checked.
    """

    route: Route
    facts: Facts
    assumed: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()
    fault: str = ""
    ons_line: OnsLine | None = None
    misfit: str = ""

    @property
    def rests_on_defaults(self) -> bool:
        """Whether the rating in amperes depends on a default value. A default voltage does not affect it."""
        return bool(set(self.assumed) - {"voltage_kv"})

    @property
    def lacking(self) -> list[str]:
        """The fields that have no value and that the line needs for its rating and its check."""
        needed = ["conductor", "bundle", "max_temperature_c"]
        if self.facts.declared_mva and not self.facts.declared_a:
            needed.append("voltage_kv")
        return [field for field in needed if self.facts.get(field) is None]


def describe(sources: Sources, options: Options) -> list[FleetLine]:
    """Return each route with its line's data."""
    matched: dict[Route, list[OnsLine]] = defaultdict(list)
    for match in sources.matches:
        if match.is_applied(options.review):
            matched[match.route].append(match.line)
    lines = []
    for route in sources.routes:
        try:
            if len(matched[route]) > 1:
                raise InputError(f"{len(matched[route])} of ONS's lines are chosen for this route. Keep one.")
            ons_line = next(iter(matched[route]), None)
            row = _only_row(sources.rows.get(route, []))
            lines.append(_line(route, row, ons_line, options))
        except InputError as refusal:
            lines.append(FleetLine(route, Facts(), fault=str(refusal)))
    return lines


def needs(lines: Sequence[FleetLine]) -> Counter[str]:
    """Return how many of the lines that could be rated lack each field."""
    return Counter(field for line in lines if not line.fault for field in line.lacking)


def _only_row(rows: Sequence[LineData | str]) -> LineData:
    """Return a route's one row in the tables of lines, or raise an InputError. A row that is text is an error."""
    if len(set(rows)) > 1:
        raise InputError(f"The table has {len(rows)} different rows for this line. Keep one.")
    row = rows[0] if rows else LineData()
    if isinstance(row, str):
        raise InputError(row)
    return row


def _line(route: Route, row: LineData, ons_line: OnsLine | None, options: Options) -> FleetLine:
    """Combine a route's table row, its attributes, its line in ONS's table and the defaults, in that order."""
    given = _stated(row)
    fault, cautions = attributes.construction(route, row.construction or _ons_type(ons_line))
    for key in route.attributes:
        if (field := attributes.field_of(key)) and _is_open(field, given):
            try:
                facts, warnings = attributes.parse(route, key)
            except InputError as refusal:
                if field != "voltage_kv" and not fault:  # No current depends on the voltage.
                    raise InputError(f"{refusal} Give this value in the table of lines.") from None
                cautions.append(str(refusal))
            else:
                given = _stated(facts) | given
                cautions += warnings
    if ons_line:
        cautions += _take_from_ons(ons_line, given)
    if fault := route.fault or fault:
        return FleetLine(route, Facts(**given), fault=fault, ons_line=ons_line)
    assumed = {field: value for field, value in _stated(options.default).items() if field not in given}
    suggested_c = ons_line.suggested_temperature_c if ons_line else None
    if options.ons_temperatures and suggested_c and "max_temperature_c" not in given:
        assumed["max_temperature_c"] = suggested_c
        cautions.append(
            f"The design temperature is taken as {suggested_c:g} °C, because ONS's emergency rating has the "
            "regulator's factor for that temperature."
        )
    facts = Facts(**given, **assumed)
    if facts.declared_mva and not facts.declared_a and "voltage_kv" in assumed:
        cautions.append("The declared rating was converted from MVA at the default voltage.")
    line = FleetLine(route, _in_both_units(facts), tuple(assumed), tuple(cautions), ons_line=ons_line)
    if ons_line and not line.lacking:
        return replace(line, misfit=plausibility.misfit(line.facts, line.assumed, ons_line))
    return line


def _is_open(field: str, given: Mapping[str, Any]) -> bool:
    """Return whether a field has no value yet. A declared rating in either unit settles both of its fields."""
    if field in ("declared_a", "declared_mva"):
        return "declared_a" not in given and "declared_mva" not in given
    return field not in given


def _ons_type(ons_line: OnsLine | None) -> str | None:
    """Return the type of line that ONS's table states. It marks DC lines, but not cables."""
    return "DC" if ons_line and ons_line.is_direct_current else None


def _take_from_ons(ons_line: OnsLine, given: dict[str, Any]) -> list[str]:
    """Add ONS's voltage and declared rating to `given` where it lacks them, and return any warning."""
    if ons_line.voltage_kv:
        given.setdefault("voltage_kv", ons_line.voltage_kv)
    if not (ons_line.declared_a and _is_open("declared_a", given)):
        return []
    given["declared_a"] = ons_line.declared_a
    if ons_line.normal_a and ons_line.normal_a > ons_line.declared_a:
        return [f"The declared rating is limited by equipment. Without that limit, ONS gives {ons_line.normal_a:g} A."]
    return []


def _in_both_units(facts: Facts) -> Facts:
    """Return the data with the declared rating in both A and MVA, if the voltage is known."""
    if not facts.voltage_kv:
        return facts
    mva_per_a = mva_per_ampere(facts.voltage_kv)
    if facts.declared_a and facts.declared_mva:
        if abs(facts.declared_a * mva_per_a / facts.declared_mva - 1) > _ROUNDING:
            raise InputError(
                f"The declared ratings of {facts.declared_a:g} A and {facts.declared_mva:g} MVA disagree at "
                f"{facts.voltage_kv:g} kV. Keep one."
            )
    elif facts.declared_a:
        return facts.replace(declared_mva=facts.declared_a * mva_per_a)
    elif facts.declared_mva:
        return facts.replace(declared_a=facts.declared_mva / mva_per_a)
    return facts


def _stated(facts: Facts) -> dict[str, Any]:
    """Return the fields of `Facts` that are not None, by name."""
    return {field: facts.get(field) for field in specs(Facts) if facts.get(field) is not None}
