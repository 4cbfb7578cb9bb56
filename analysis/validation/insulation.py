"""Published cases of lightning, power-frequency insulation and corona.

No independent solution exists for these cases, so each is held against its published figure. Every source says whether
it was seen at first hand, seen at second hand or recalled.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import brentq

from analysis.insulation import backflash, corona, power_frequency, shielding, strokes
from analysis.insulation.lightning import Exposure
from analysis.insulation.wires import CrossSection
from analysis.validation.case import Case

_KIESSLING = "Kiessling et al. 2003, Overhead Power Lines (seen at second hand, in public study notes)"
_PAPER = "De Oliveira-De Jesus et al. 2021, doi 10.1007/s00202-020-01180-7 (seen at first hand)"
_RED_BOOK = "EPRI Red Book 1982, chapter 12 (seen at second hand, in De Oliveira-De Jesus et al. 2021)"
_HILEMAN = "Hileman 1999, Insulation Coordination for Power Systems (seen at second hand)"
_DESIGNER = (
    "A designer's 138 kV example of NBR 5422:2024, github.com/Velho-do-Mal/calculos-eletricos-lt (seen at first hand, "
    "but not a reviewed publication)"
)
_EN_50341 = "EN 50341-1, power-frequency clearances to earth (recalled, and not seen)"
_GREEN_BOOK = "CIGRE Green Book, Overhead Lines, 2017, section 4.19 (seen at second hand)"
_SCRIPT = (
    "The authors' script overstates the distance to a wire's image and leaves out the point at 6 µs, which lowers "
    "their rate by about 5 %."
)
_OTHER_MODEL = "The published figure comes from another model, so this is only a comparison."
_TRANSPOSED = "The source gives one gradient for a transposed line, which is compared with the mean of the phases."
_RED_BOOK_DENSITY = 3.6

RED_BOOK_LINE = CrossSection(
    phases=np.array([-5.5 + 33.8j, -8.6 + 27.4j, -5.8 + 21.3j, 5.5 + 33.8j, 8.6 + 27.4j, 5.8 + 21.3j]),
    angles_deg=np.array([0.0, 120, 240, 240, 120, 0]),
    arms_m=np.array([36.6, 30, 24, 36.6, 30, 24]),
    insulation_m=np.full(6, 2.63),
    radius_m=0.0148,
    bundle=2,
    bundle_spacing_m=0.467,
    sag_m=7,
    shields=np.array([-5.5 + 39.3j, 5.5 + 39.3j]),
    shield_radius_m=0.0045,
    shield_sag_m=7,
    span_m=335,
    base_radius_m=5,
)


def cases() -> list[Case]:
    """Return the cases of lightning, of air gaps and swing, of creepage and of corona."""
    return [*_strokes(), *_backflashovers(), *_gaps(), *_creepage(), *_corona()]


def _case(
    name: str, description: str, source: str, published: float, tolerance: float, computed: float, reason: str = ""
) -> Case:
    """Return a case whose target is the published figure."""
    return Case(f"insulation.{name}", description, source, published, published, tolerance, float(computed), reason)


def _strokes() -> Iterator[Case]:
    """Yield the cases of the flash density, the flashes to a line and the geometry of shielding."""
    text = "Ground flash density at 40 thunder days (per km² a year)"
    yield _case("A-density", text, _KIESSLING, 4.0, 0.02, strokes.flash_density(40))
    text = "Flashes to a line 39 m high (per 100 km a year)"
    yield _case("A-flashes", text, _PAPER, 94.76, 0.001, strokes.flashes_to_line(_RED_BOOK_DENSITY, 39, 11))

    def exposed_m(current_ka: float) -> float:
        distance_m = np.array([current_ka**0.75])
        widths_m = shielding.exposed_widths_m(np.array([1.865 + 26j, 30j]), 7.1 * distance_m, 6.4 * distance_m)
        return float(widths_m[0, 0]) - 1e-9

    text = "Greatest current that reaches a phase, with Brown and Whitehead's distances (kA)"
    yield _case("A-shielding-current", text, _HILEMAN, 16.63, 0.005, brentq(exposed_m, 3, 100))


def _red_book_rate(footing_ohm: float, insulation_m: float = 2.63) -> float:
    """Return the backflashovers per 100 km a year of the Red Book's 345 kV double-circuit line."""
    exposure = Exposure.of(replace(RED_BOOK_LINE, insulation_m=np.full(6, insulation_m)), 345, 1)
    return _RED_BOOK_DENSITY * float(exposure.backflashovers(np.array([footing_ohm]))[0])


def _backflashovers() -> Iterator[Case]:
    """Yield the cases of the Red Book's line."""
    share = backflash.probability(RED_BOOK_LINE, np.array([20.0]), 345, 1)[0]
    text = "Share of strokes to a 345 kV tower that cause a backflashover"
    yield _case("A-red-book-share", text, _RED_BOOK, 0.025, 0.05, share)
    for name, footing_ohm, insulation_m, published in (
        ("rate", 20, 2.63, 1.3863),
        ("5-ohm", 5, 2.63, 0.1762),
        ("10-ohm", 10, 2.63, 0.4465),
        ("50-ohm", 50, 2.63, 6.2184),
        ("2.0-m", 30, 2.0, 6.0624),
        ("3.5-m", 30, 3.5, 1.1987),
    ):
        text = f"Backflashovers at 345 kV, with {footing_ohm} Ω and {insulation_m:g} m strings (per 100 km a year)"
        computed = _red_book_rate(footing_ohm, insulation_m)
        yield _case(f"A-red-book-{name}", text, _PAPER, published, 0.07, computed, _SCRIPT)
    for name, model, published in (("emtp", "a transient simulation", 1.2313), ("ieee", "the worst phase", 1.7171)):
        text = f"Backflashovers at 345 kV with 20 Ω, against {model} (per 100 km a year)"
        yield _case(f"A-red-book-{name}", text, _PAPER, published, 0.25, _red_book_rate(20), _OTHER_MODEL)


def _gaps() -> Iterator[Case]:
    """Yield the cases of the required air gap and of the swing."""
    for highest_kv, air_density, source, published, tolerance in (
        (145, 0.9119, _DESIGNER, 0.275, 0.01),
        (245, 0.946, _EN_50341, 0.43, 0.02),
        (420, 0.946, _EN_50341, 0.70, 0.02),
        (765, 0.959, _EN_50341, 1.28, 0.02),
    ):
        gap_m = float(power_frequency.required_gap_m(highest_kv, 1.45, air_density))
        text = f"Air gap at power frequency for {highest_kv} kV (m)"
        yield _case(f"B-gap-{highest_kv}", text, source, published, tolerance, gap_m)
    wind_ms = float(power_frequency.conductor_wind_ms(27.36, 24))
    yield _case("B-wind", "30-second wind at a conductor 24 m high (m/s)", _DESIGNER, 41.47, 0.002, wind_ms)
    hawk = power_frequency.SwingingSpan(0.02178, 0.9764, 0.875, 1.123, 24)
    mean_deg = float(hawk.mean_swing_deg(np.array(41.47)))
    yield _case("B-swing-mean", "Mean swing of a Hawk conductor (°)", _DESIGNER, 37.38, 0.002, mean_deg)
    greatest_deg = float(hawk.greatest_swing_deg(np.array(41.47)))
    yield _case("B-swing-greatest", "Greatest swing of a Hawk conductor (°)", _DESIGNER, 41.87, 0.002, greatest_deg)


def _creepage() -> Iterator[Case]:
    """Yield the cases of the creepage distance and of the number of discs."""
    heavy_mm = power_frequency.required_creepage_mm(420, "heavy")
    text = "Creepage distance for 420 kV in heavy pollution (mm)"
    yield _case("B-creepage-420", text, _KIESSLING, 10_500, 0.005, heavy_mm)
    for name, disc_mm, published in (("B-discs-420", 315, 34), ("B-discs-420-fog", 440, 24)):
        text = f"Discs of {disc_mm} mm for 420 kV in heavy pollution"
        yield _case(name, text, _KIESSLING, published, 0, power_frequency.required_discs(heavy_mm, disc_mm))
    discs = power_frequency.required_discs(power_frequency.required_creepage_mm(145, "medium"), 292)
    yield _case("B-discs-145", "Discs of 292 mm for 145 kV in medium pollution", _DESIGNER, 10, 0, discs)


def _without_sag(phases: Sequence[complex], radius_m: float, bundle: int = 1, spacing_m: float = 0.4) -> CrossSection:
    """Return a cross-section of evenly phased conductors at these heights, with no shield wire."""
    return replace(
        RED_BOOK_LINE,
        phases=np.array(phases),
        angles_deg=np.linspace(0, 360, len(phases), endpoint=False),
        radius_m=radius_m,
        bundle=bundle,
        bundle_spacing_m=spacing_m,
        sag_m=0,
        shields=np.zeros(0, dtype=complex),
        shield_sag_m=0,
    )


def _corona() -> Iterator[Case]:
    """Yield the cases of the surface gradient and of the onset gradient."""
    bipole = corona.surface_gradients_kv_cm(_without_sag([-6.5 + 12.5j, 6.5 + 12.5j], 0.01911, 3, 0.45), 500)
    yield _case("C-bipole", "Surface gradient of a ±500 kV bipole (kV/cm)", _GREEN_BOOK, 23.28, 0.002, bipole.max())
    for name, bundle, published in (("twin", 2, 17.2), ("quad", 4, 11.5)):
        section = _without_sag([-7.5 + 15j, 15j, 7.5 + 15j], 0.0161, bundle)
        mean_kv_cm = corona.surface_gradients_kv_cm(section, 420 / math.sqrt(3)).mean()
        text = f"Surface gradient of a {name} bundle at 420 kV (kV/cm)"
        yield _case(f"C-{name}-400", text, _KIESSLING, published, 0.03, mean_kv_cm, _TRANSPOSED)
    section = replace(
        _without_sag([-4.5 + 24j, 24j, 4.5 + 24j], 0.01089),
        shields=np.array([30j, 6 + 30j]),
        shield_radius_m=np.array([0.0062, 0.005555]),
    )
    hawk_kv_cm = corona.surface_gradients_kv_cm(section, 145 / math.sqrt(3)).max()
    text = "Surface gradient of a Hawk conductor at 145 kV (kV/cm)"
    yield _case("C-hawk-138", text, _DESIGNER, 13.065, 0.002, hawk_kv_cm)
    for name, radius_m, air_density, surface, source, published, tolerance in (
        ("Lapwing", 0.01911, 0.915, 0.82, _GREEN_BOOK, 19.52, 0.005),
        ("Hawk", 0.01089, 0.896, 0.85, _DESIGNER, 20.972, 0.01),
    ):
        onset_kv_cm = corona.onset_gradient_kv_cm(radius_m, air_density, surface)
        text = f"Corona onset gradient of a {name} conductor (kV/cm)"
        yield _case(f"C-onset-{name.lower()}", text, source, published, tolerance, onset_kv_cm)
