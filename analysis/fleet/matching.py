"""This module proposes a line of ONS's table for each route, by its substations, voltage, circuit and length."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import pandas as pd

from analysis.fleet import attributes
from analysis.fleet.inputs import Review
from analysis.fleet.ons import OnsLine
from analysis.fleet.substations import Likeness, Substation, likeness, line_name
from analysis.routes import Route
from analysis.tables.text import plain

LENGTH_TOLERANCE = 0.1
_LENGTH_SLACK_KM = 0.5  # The lengths of short lines are rounded.
_VOLTAGE_TOLERANCE = 0.06  # A 525 kV line is often listed as 500 kV.
_MOST_PROPOSALS = 4
_COLUMNS = ["line", "ons_line", "ons_code", "length_km", "ons_length_km", "declared_a", "applied", "doubts"]


@dataclass(frozen=True, eq=False)
class Match:
    """A proposal that a route is a line of ONS's table. It is unambiguous if there are no `doubts`."""

    route: Route
    line: OnsLine
    doubts: tuple[str, ...] = ()

    @property
    def key(self) -> tuple[str, int]:
        """The route's name and the row of ONS's table, which identify the proposal in a review."""
        return self.route.name, self.line.row

    def is_applied(self, review: Review) -> bool:
        """Return whether the match is used: as the user decided, or else if it is unambiguous."""
        return review.get(self.key, not self.doubts)


class _Index:
    """ONS's lines by their codes and by their substations."""

    def __init__(self, lines: Sequence[OnsLine]) -> None:
        self.by_code: dict[str, list[OnsLine]] = defaultdict(list)
        self._by_end: dict[Substation, list[tuple[Substation, OnsLine]]] = defaultdict(list)
        for line in lines:
            if line.code:
                self.by_code[plain(line.code)].append(line)
            start, end = line.ends
            self._by_end[start].append((end, line))
            self._by_end[end].append((start, line))
        self._by_initial: dict[str, list[Substation]] = defaultdict(list)
        for name in self._by_end:
            self._by_initial[_initial(name)].append(name)

    def between(self, start: Substation, end: Substation) -> dict[OnsLine, Likeness]:
        """Return the lines between substations like these, in either direction, with the likeness of the worse end."""
        lines: dict[OnsLine, Likeness] = {}
        for name in self._by_initial[_initial(start)]:
            if at_start := likeness(start, name):
                for other_end, line in self._by_end[name]:
                    if at_end := likeness(end, other_end):
                        lines[line] = max(min(at_start, at_end), lines.get(line, Likeness.DIFFERENT))
        return lines


def propose(routes: Sequence[Route], lines: Sequence[OnsLine]) -> list[Match]:
    """Return the proposed matches in the order of the routes. A route has one if it is unambiguous, or else a few."""
    index = _Index(lines)
    matches = [match for route in routes for match in _proposals(route, index)]
    claims = Counter(match.line for match in matches if not match.doubts)
    checked = []
    for match in matches:
        if match.doubts and claims[match.line]:
            continue  # That line is already known to be another route.
        if claims[match.line] > 1:
            checked.append(replace(match, doubts=("Another route fits this line equally well.",)))
        else:
            checked.append(match)
    return checked


def table(matches: Sequence[Match], review: Review) -> pd.DataFrame:
    """Return a row for each proposed match, which says whether it is applied and what is doubtful about it."""
    rows = [
        (
            match.route.name,
            match.line.name,
            match.line.code,
            match.route.length_m / 1000,
            match.line.length_km,
            match.line.declared_a,
            match.is_applied(review),
            " ".join(match.doubts),
        )
        for match in matches
    ]
    return pd.DataFrame(rows, columns=_COLUMNS).astype({"applied": bool, "ons_length_km": float, "declared_a": float})


def _proposals(route: Route, index: _Index) -> list[Match]:
    """Return the lines that the route may be. A route that carries ONS's equipment code needs no other evidence."""
    for text in (route.name, *route.attributes.values()):
        if len(coded := index.by_code.get(plain(text), [])) == 1:
            return [Match(route, coded[0])]
    name = line_name(route.name)
    if not name.ends:
        return []
    voltage_kv = attributes.voltage_kv(route) or name.voltage_kv
    circuit = name.circuit or _circuit_attribute(route)
    candidates = {line: names for line, names in index.between(*name.ends).items() if _fits_voltage(voltage_kv, line)}
    # Only the closest names count, so that Caxias is not taken for Caxias Norte when both have such a line.
    closest = max(candidates.values(), default=Likeness.DIFFERENT)
    lines = [line for line, names in candidates.items() if names == closest]
    lines = [line for line in lines if line.circuit == circuit] or lines
    doubts = []
    if closest == Likeness.SIMILAR:
        doubts.append("The names are only similar.")
    if voltage_kv is None:
        doubts.append("The route states no voltage.")
    if len(lines) > 1:
        doubts.append("Several of ONS's lines join these substations.")
    return [Match(route, line, (*doubts, *_doubts(route, circuit, line))) for line in lines[:_MOST_PROPOSALS]]


def _doubts(route: Route, circuit: int | None, line: OnsLine) -> list[str]:
    """Return the differences of circuit and length between a route and a line that joins the same substations."""
    doubts = []
    if circuit and circuit != line.circuit:
        doubts.append("The circuit numbers differ.")
    if line.length_km is None:
        doubts.append("ONS gives no length.")
    elif abs(route.length_m / 1000 - line.length_km) > max(LENGTH_TOLERANCE * line.length_km, _LENGTH_SLACK_KM):
        doubts.append(f"The lengths differ by over {100 * LENGTH_TOLERANCE:g} %.")
    return doubts


def _fits_voltage(voltage_kv: float | None, line: OnsLine) -> bool:
    """Return whether the voltages are of the same class, or one of them is unknown."""
    if voltage_kv is None or line.voltage_kv is None:
        return True
    return abs(voltage_kv / line.voltage_kv - 1) <= _VOLTAGE_TOLERANCE


def _circuit_attribute(route: Route) -> int | None:
    """Return the circuit number in an attribute such as "Circuito: C1", or None."""
    for key, text in route.attributes.items():
        if plain(key) in ("circuit", "circuito") and (number := re.fullmatch(r"c? ?(\d{1,2})", plain(text))):
            return int(number[1])
    return None


def _initial(name: Substation) -> str:
    """Return the first letter of a name, which every abbreviation of it keeps."""
    return "".join(name.words)[:1]
