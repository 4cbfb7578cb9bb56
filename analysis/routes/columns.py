"""This module recognises the columns of a tower table, and the attributes of map points, and settles their units."""

import math
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

import numpy as np

from analysis.formatting import listing
from analysis.notes import Note
from analysis.routes.route import ListedTower
from analysis.tables import roles
from analysis.tables.numbers import readings
from analysis.tables.questions import Answers
from analysis.tables.roles import Certainty, Column, Match, Role
from analysis.tables.text import plain
from analysis.tables.units import conversion

_OF_A_TOWER = "tower torre structure struct str estrutura pole "
_OF_A_POSITION = _OF_A_TOWER + (
    "utm coord coords coordenada coordinate gps point ponto centerline centreline center centre grid m km ft feet usft "
    "metres meters metros deg degrees graus dd dms gms decimal dec wgs84 wgs 84 sirgas sirgas2000 2000"
)
ROLES = (
    Role("latitude", "Latitude", "latitude, lat, latitud", True, qualifiers=f"{_OF_A_POSITION} y"),
    Role("longitude", "Longitude", "longitude, lon, long, lng, longitud", True, qualifiers=f"{_OF_A_POSITION} x"),
    Role("x", "Easting", "easting, east, este, leste, x, e", True, qualifiers=_OF_A_POSITION),
    Role("y", "Northing", "northing, north, norte, y, n", True, qualifiers=_OF_A_POSITION),
    Role("zone", "Zone", "zone, fuso, zona, epsg, crs, srid", qualifiers="utm code"),
    Role("sequence", "Sequence", "sequence, sequencia, id sequencia, seq, order, ordem", True),
    Role("line", "Line", "line, linha, line id, line code, cod lt, codigo lt, cod linha, lt, folder"),
    Role("line_name", "Line name", "line name, nome lt, nom lt, nome linha, nom linha"),
    Role(
        "name",
        "Tower",
        "name, nome, nombre, tower, torre, nom estrutura, estrutura, n estrutura, structure, tower name, tower id, "
        "tower number, n torre, structure number, structure id, str, aps, ap, vertice, ponto, point, id, objectid, "
        "structure name, ref",
    ),
    Role(
        "kind",
        "Tower type",
        "function, funcao, caracteristica1, type, tipo, tower type, structure type, tipo estrutura, tipo torre, "
        "tip estrutura, kind",
    ),
    Role(
        "distance_m",
        "Chainage",
        "chainage, progressiva, distancia progressiva, stationing, station",
        True,
        "m",
        qualifiers=f"{_OF_A_TOWER} cumulative acumulada",
    ),
    Role(
        "ground_m",
        "Ground level",
        "ground level, ground, ground elevation, cota, cota terreno, cota piquete, cota solo, altitude ort, "
        "elevation, altitude, level, z, elev",
        True,
        "m",
        qualifiers="centerline centreline terrain base asl amsl msl a s l above sea coord utm",
        excluded="clearance wire resistance voltage top topo attachment insulation",
        highest=5500,
    ),
    Role(
        "attachment_m",
        "Attachment height",
        "attachment height, attachment, altura util, altura fixacao, conductor height, attach",
        True,
        "m",
        qualifiers="lowest point ht above ground agl",
        highest=70,
    ),
    Role(
        "height_m",
        "Tower height",
        "tower height, altura total, altura torre, height, altura, ht",
        True,
        "m",
        qualifiers=f"{_OF_A_TOWER} overall above ground agl",
        highest=80,
    ),
    Role(
        "string_length_m",
        "String length",
        "string length, comprimento cadeia, cadeia, insulator length",
        True,
        "m",
        qualifiers="suspension isoladores",
        highest=8,
    ),
    Role(
        "footing_ohm",
        "Footing resistance",
        "footing resistance, tower footing resistance, earthing resistance, grounding resistance, ground resistance, "
        "resistencia pe torre, resistencia aterramento, res aterramento, rpt, tfr",
        True,
        "Ω",
    ),
)
_LENGTH_UNITS = ("m", "ft", "km", "cm", "mm", "in")
_UNIT_COLUMN = {"unit", "units", "unidade", "unidades", "uom"}
_FOOT_M = 0.3048
_TALL_IN_METRES = 60
_SHORTEST_SPAN_M = 10


@dataclass(frozen=True, eq=False)
class TowerColumns:
    """These are the columns of a tower table by the keys of their roles, with any notes about how they were read.

    `mentions_feet` is true if a line above the header, or a column of units, speaks of feet.
    """

    matches: Mapping[str, Match]
    notes: tuple[Note, ...] = ()
    mentions_feet: bool = False

    @classmethod
    def of(cls, columns: Sequence[Column], answers: Answers, preamble: str = "") -> Self:
        """Match a table's columns, with a warning for any column that might hold a length that the table lacks."""
        matches = roles.assign(ROLES, columns, answers)
        # A bare `Station` is as often a point's number as a distance.
        station = matches.get("distance_m")
        if station and station.column.words == ["station"] and not station.unit and "distance_m" not in answers:
            del matches["distance_m"]
        used = {match.column.index for match in matches.values()}
        unused = [column for column in columns if column.index not in used and any(column.cells)]
        notes = []
        for role in ROLES:
            if role.unit != "m" or role.key in matches:
                continue
            if similar := [match for match in roles.candidates(role, unused) if match.certainty == Certainty.PARTIAL]:
                title = similar[0].column.title[:40]
                finding = f"The column '{title}' was not used, although it may hold the {role.label.lower()}."
                notes.append(Note.warning("column_not_used", finding, f"If it does, rename it to '{role.label}'."))
        units = [cell for column in unused if _UNIT_COLUMN & set(column.words) for cell in column.cells]
        mentions_feet = bool(re.search(r"\b(ft|feet|pes|imperial)\b", plain(" ".join([preamble, *units]))))
        return cls(matches, tuple(notes), mentions_feet)

    @property
    def lengths(self) -> list[Match]:
        """The columns that hold lengths."""
        return [match for match in self.matches.values() if match.role.unit == "m"]

    def with_units(self, answers: Answers, *, is_grid_in_feet: bool = False, has_positions: bool = True) -> Self:
        """Return the columns with a unit for every length, or ask for a unit that is in doubt.

        A length without a unit is in metres, unless its values are implausible or the table uses feet elsewhere. In
        such a table, heights that are too large for metres show that the other lengths are in feet too.
        """
        unitless = [match for match in self.lengths if not match.unit and match.typical]
        uses_feet = is_grid_in_feet or self.mentions_feet or any(map(is_in_feet, self.lengths))
        is_tall = any(
            match.role.key in ("height_m", "attachment_m") and match.typical > _TALL_IN_METRES for match in unitless
        )
        matches = dict(self.matches)
        assumed = []
        # The heights come first, because a height that the user says is in feet puts the other lengths in doubt.
        for match in sorted(unitless, key=lambda match: not roles.unit_doubt(match)):
            title = match.column.title[:40]
            doubt = roles.unit_doubt(match)
            is_answered = f"{match.role.key}_unit" in answers
            if is_grid_in_feet and is_tall and not is_answered:
                matches[match.role.key] = replace(match, unit="ft")
                assumed.append(f"'{title}'")
                continue
            if uses_feet:
                doubt = f"The column '{title}' states no unit, and the table uses feet elsewhere."
            elif match.role.key == "distance_m" and not has_positions and _has_short_steps(match):
                doubt = f"The column '{title}' states no unit, and its spans would be too short in metres."
            if doubt or is_answered:
                matches[match.role.key] = roles.with_asked_unit(match, doubt, _LENGTH_UNITS, answers)
                uses_feet |= is_in_feet(matches[match.role.key])
        notes = list(self.notes)
        if assumed:
            finding = f"The tower list states no unit for {listing(assumed)}. Its grid is in feet, so feet were used."
            notes.append(Note.warning("feet_assumed", finding, "Add the unit to each header, as in 'Height (m)'."))
        return replace(self, matches=matches, notes=tuple(notes))

    def text(self, row: Mapping[str, str], role: str) -> str:
        """Return a row's cell in a role, or an empty string if the table has no such column."""
        return row.get(self.matches[role].column.title, "") if role in self.matches else ""

    def line(self, row: Mapping[str, str]) -> str:
        """Return the text that says which line a row belongs to, or an empty string."""
        return self.text(row, "line" if "line" in self.matches else "line_name")

    def number(self, row: Mapping[str, str], role: str) -> float | None:
        """Return a row's number in the role's unit, or None if there is none. A cell may have a unit of its own."""
        text, _, unit = self.text(row, role).partition(" ")
        try:
            value = float(text.replace(",", "."))
        except ValueError:
            return None
        factor = _factor(unit or self.matches[role].unit, self.matches[role].role.unit)
        return value * factor if factor and math.isfinite(value) else None

    def tower(self, row: Mapping[str, str]) -> ListedTower:
        """Return one row as a tower. The key of every role with a unit is a field of `ListedTower`."""
        numbers = {key: self.number(row, key) for key, match in self.matches.items() if match.role.unit}
        return ListedTower(self.text(row, "name"), self.text(row, "kind"), **numbers)


def named_roles(headers: Iterable[str], answers: Answers) -> set[str]:
    """Return the keys of the roles that these headers name, or that the user has given to one of them."""
    titles = [title for title in headers if re.search(r"[^\W\d]", title)]
    columns = [Column(index, title) for index, title in enumerate(titles)]
    named = {role.key for role in ROLES if any(match.is_named for match in roles.candidates(role, columns))}
    return named | {key for key, title in answers.items() if title in titles}


def axes(keys: Collection[str]) -> tuple[str, ...]:
    """Return the roles of the table's two coordinate columns, or an empty tuple if it lacks them."""
    return next((pair for pair in (("longitude", "latitude"), ("x", "y")) if set(pair) <= set(keys)), ())


def is_unnamed_axis(easting: Match) -> bool:
    """Return whether the easting is headed only X, which is the northing on some national grids."""
    return {"easting", "east", "este", "leste", "e"}.isdisjoint(easting.column.words + easting.column.remark)


def grid_unit_m(easting: Match) -> float | None:
    """Return the size in metres of the unit that the header of the easting states, or None if it states none."""
    unit = easting.column.unit_like("m")
    return _factor(unit, "m") if unit else None


def is_in_feet(match: Match) -> bool:
    """Return whether a length is in international or US survey feet."""
    return math.isclose(match.factor, _FOOT_M, rel_tol=1e-4)


def is_negated(match: Match) -> bool:
    """Return whether a header such as `Latitude (S)` says that its values are negative but written without a sign."""
    header = plain(f"{match.column.title} ({match.column.unit_cell})")
    return bool(re.search(r"[(\[]\W*(s|w|o|south|west|sul|oeste)\W*[)\]]", header))


def _has_short_steps(chainage: Match) -> bool:
    """Return whether the first chainages are all closer together than any real span, as kilometres would be.

    A number such as 1.200 could be 1200, so the larger reading of every cell is used.
    """
    values = [max(by_mark.values()) for cell in chainage.column.cells if (by_mark := readings(cell))]
    smaller = [number for number in chainage.column.numbers if not np.isnan(number)]
    is_ambiguous = all(cell.strip("0") == "" or len(readings(cell)) != 1 for cell in chainage.column.cells)
    steps = np.abs(np.diff(values if is_ambiguous else smaller))
    return bool(len(steps) and steps.max() < _SHORTEST_SPAN_M)


@lru_cache(maxsize=64)
def _factor(unit: str, to: str) -> float | None:
    """Return the factor between two units, which is 1 without a unit, and None if the units do not convert."""
    if not unit:
        return 1.0
    convert = conversion(unit, to)
    return convert.factor if convert else None
