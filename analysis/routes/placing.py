"""This module puts a layer's coordinates on the globe, and checks that they arrive in a believable place."""

import math
from dataclasses import dataclass, replace

import numpy as np

from analysis.arrays import Array, Mask
from analysis.errors import InputError
from analysis.notes import Note
from analysis.routes import geodesy, systems
from analysis.routes.errors import UnknownSystemError
from analysis.routes.formats.layer import Layer
from analysis.tables.questions import Answers, answer

# A utility often extends one UTM zone over its whole area, so a route may lie well outside the zone.
_FAR_OUTSIDE_DEG = 6.0
_JUST_OUTSIDE_DEG = 0.5
_SAME_PLACE_M = 20.0
_BAND_S_DEG = (32.0, 40.0)
_FOOT_M = 0.3048
_SAMPLE_POINTS = 5


@dataclass(frozen=True, eq=False)
class Placed:
    """These are positions in degrees, with the notes about them. `is_in_feet` refers to the file's coordinates."""

    positions: Array
    notes: tuple[Note, ...] = ()
    is_in_feet: bool = False


def place(layer: Layer, coordinates: Array, crs: str, answers: Answers) -> Placed:
    """Return a layer's coordinates in degrees, using its own coordinate system or else the user's `crs`."""
    is_usable = np.isfinite(coordinates).all() and (not crs or systems.is_known(crs))
    system = layer.system if systems.grid(layer.system) else crs
    is_on_grid = systems.grid(layer.system) or np.median(np.abs(coordinates)) > 360
    if is_usable and is_on_grid and systems.grid(system):
        placed = _from_grid(layer, coordinates, system, crs, answers)
    else:
        placed = Placed(systems.to_degrees(layer.name, coordinates, layer.system, crs))
    if contradiction := _contradiction(layer, crs, is_on_grid=bool(is_on_grid)):
        note = Note.warning("systems_disagree", contradiction, "Check the route's position.")
        placed = replace(placed, notes=(*placed.notes, note))
    longitudes = placed.positions[:, 0]
    longitudes[longitudes > 180] -= 360
    if not is_on_grid and (not layer.system or layer.system.upper().endswith(("CRS84", "4326"))):
        _refuse_swapped(layer.name, placed.positions)
    return placed


def _contradiction(layer: Layer, crs: str, *, is_on_grid: bool) -> str:
    """Return a sentence if the user's grid contradicts a file that states degrees, or only a zone's number."""
    if not systems.grid(crs) or systems.grid(layer.system):
        return ""
    if systems.is_known(layer.system):
        used = f"Its coordinates are not degrees, so {crs[:40]} was used." if is_on_grid else "Degrees were used."
        return f"{layer.name} states that it is in degrees, which contradicts the grid that was entered. {used}"
    zone = systems.definition(crs).utm_zone
    if is_on_grid and layer.zone_number and zone and int(zone[:-1]) != layer.zone_number:
        return f"{layer.name} states UTM zone {layer.zone_number}, but zone {zone} was entered and used."
    return ""


def _from_grid(layer: Layer, coordinates: Array, system: str, crs: str, answers: Answers) -> Placed:
    """Return grid coordinates in degrees, after settling their unit, the order of their axes and their hemisphere."""
    notes = []
    unit_m = systems.definition(system).axis_info[0].unit_conversion_factor
    if layer.unit_m and not math.isclose(layer.unit_m, unit_m, rel_tol=1e-4):
        coordinates = coordinates * (layer.unit_m / unit_m)
        unit_m = layer.unit_m
    if _is_northing_first(layer, np.median(coordinates, axis=0), system, answers):
        coordinates = coordinates[:, ::-1]
    centre = np.median(coordinates, axis=0)
    if _is_band_s(layer.name, coordinates, system, crs):
        finding = (
            f"The S of zone {system} was read as the latitude band from 32° to 40° north, because the route would "
            "not be on land in the southern hemisphere."
        )
        system = systems.northern_band(system)
        if not _agree(centre, system, crs):
            notes.append(Note.warning("zone_is_band", finding, "Check the route's position."))
    elif crs and not _agree(centre, system, crs):
        finding = (
            f"{layer.name} states its own coordinate system, {systems.definition(system).name[:60]}, which "
            f"contradicts the one that was entered, {crs[:40]}. The file's own system was used."
        )
        notes.append(Note.warning("systems_disagree", finding, "If the file is wrong, correct it and upload it again."))
    if _outside_deg(centre, system) > _FAR_OUTSIDE_DEG:
        problem = f"{layer.name} lies far outside the area of {systems.definition(system).name[:60]}."
        if systems.grid(layer.system):
            raise InputError(f"{problem} Correct the coordinate system in the file, or the unit of its coordinates.")
        raise UnknownSystemError(f"{problem} Enter the file's UTM zone or the EPSG code of its coordinate system.")
    positions = systems.to_degrees(layer.name, coordinates, system, "")
    if layer.columns and not _on_land(positions).any():
        finding = f"{layer.name} lies at sea, at latitude {positions[0, 1]:.2f} and longitude {positions[0, 0]:.2f}."
        notes.append(Note.warning("route_at_sea", finding, "Check the zone and its hemisphere."))
    return Placed(positions, tuple(notes), math.isclose(unit_m, _FOOT_M, rel_tol=1e-4))


def _is_northing_first(layer: Layer, centre: Array, system: str, answers: Answers) -> bool:
    """Return whether the first coordinate is the northing, judging by the area in which the grid is used.

    Some national grids call the northing X, and mapping programs do not. The user is asked if both readings are inside
    such a grid's area, or if only exchanging the axes brings the route inside the area of any other grid.
    """
    definition = systems.definition(system)
    fits = _outside_deg(centre, system) <= _JUST_OUTSIDE_DEG
    fits_exchanged = _outside_deg(centre[::-1], system) <= _JUST_OUTSIDE_DEG
    is_x_north = layer.has_unnamed_axes and definition.axis_info[0].direction == "north"
    if not fits_exchanged or (fits and not is_x_north):
        return False
    if is_x_north and not fits:
        return True
    question = (
        f"{layer.name} lies outside the area of {definition.name[:60]}, and would be inside it with X and Y "
        "exchanged. The easting and the northing look swapped. Exchange them in the file, or choose what its X "
        "coordinate is."
    )
    if fits:
        question = (
            f"In {definition.name[:60]}, X is officially the northing, but mapping programs write the easting as X. "
            f"Choose what X is in {layer.name}, or name its columns Easting and Northing."
        )
    choices = {}
    for axis, point in (("northing", centre[::-1]), ("easting", centre)):
        longitude, latitude = _in_degrees(point, system)
        choices[axis] = f"The {axis}, which puts the line at latitude {latitude:.2f} and longitude {longitude:.2f}"
    return answer(answers, "x_is", question, choices) == "northing"


def _is_band_s(name: str, coordinates: Array, system: str, crs: str) -> bool:
    """Return whether the S of a zone such as 11S is the latitude band that GPS receivers show, and not the south."""
    northern = systems.northern_band(system)
    centre = np.median(coordinates, axis=0)
    if not northern or not _BAND_S_DEG[0] <= _in_degrees(centre, northern)[1] <= _BAND_S_DEG[1]:
        return False
    if crs != system and (_agree(centre, northern, crs) or _agree(centre, system, crs)):
        return _agree(centre, northern, crs)
    if not _on_land(systems.to_degrees(name, coordinates, northern, "")).any():
        return False
    if _on_land(systems.to_degrees(name, coordinates, system, "")).any():
        raise UnknownSystemError(
            f"The S of zone {system} could mean the southern hemisphere, or the latitude band from 32° to 40° north. "
            f"Enter {northern} or {northern[:-1]} south."
        )
    return True


def _in_degrees(point: Array, system: str) -> Array:
    """Return one point of a grid as longitude and latitude, which are infinite if the point is off the globe."""
    transformer = systems.grid(system)
    assert transformer is not None
    return np.array(transformer.transform(float(point[0]), float(point[1])))


def _agree(point: Array, system: str, other: str) -> bool:
    """Return whether the other system is a grid that puts a point in the same place as the first."""
    if not systems.grid(other):
        return False
    return bool(geodesy.between(_in_degrees(point, system), _in_degrees(point, other))[0][0] <= _SAME_PLACE_M)


def _outside_deg(point: Array, system: str) -> float:
    """Return how many degrees a point lies outside its grid's area of use. A grid without an area contains it."""
    longitude, latitude = _in_degrees(point, system).tolist()
    if not math.isfinite(longitude + latitude):
        return math.inf
    if (area := systems.definition(system).area_of_use) is None:
        return 0.0
    width = (area.east - area.west) % 360 or 360  # An area may cross the antimeridian.
    from_middle = abs((longitude - area.west - width / 2 + 180) % 360 - 180)
    return float(max(from_middle - width / 2, area.south - latitude, latitude - area.north, 0))


def _on_land(positions: Array) -> Mask:
    """Return whether a few points along a route are on land. The altitude map of pvlib gives exactly 0 only at sea."""
    from pvlib.location import lookup_altitude

    sample = positions[np.linspace(0, len(positions) - 1, _SAMPLE_POINTS).astype(np.intp)]
    return np.array([lookup_altitude(latitude, longitude) != 0 for longitude, latitude in sample])


def _refuse_swapped(name: str, positions: Array) -> None:
    """Raise `InputError` if the route is at sea, and would be on land with latitude and longitude exchanged."""
    if np.abs(positions[:, 0]).max() <= 90 and not _on_land(positions).any() and _on_land(positions[:, ::-1]).all():
        raise InputError(
            f"{name} lies at sea, at latitude {positions[0, 1]:.2f} and longitude {positions[0, 0]:.2f}, and would be "
            "on land if the two were exchanged. Latitude and longitude look swapped, so exchange them in the file."
        )
