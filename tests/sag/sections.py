"""Synthetic sections."""

import numpy as np

from analysis.line.section import Section, SectionTower
from analysis.sag import tensioning
from analysis.sag.terrain import survey
from tests.support.app import EXAMPLE


def towers(spans_m, levels_m=0.0, string_m=1.7, attachment_m=30.0, mass_kg=45.0):
    columns = np.broadcast_arrays(np.append(0, np.cumsum(spans_m)), levels_m, attachment_m, string_m, mass_kg)
    names = "distance_m", "ground_m", "attachment_m", "string_length_m", "string_mass_kg"
    return tuple(SectionTower(**dict(zip(names, row, strict=True))) for row in np.transpose(columns).tolist())


def section(rows, ground=(), obstacles=()):
    return Section(towers=rows, ground=ground, obstacles=obstacles, ground_clearance_m=7)


def strung(rows, ground=(), obstacles=(), line=None, elongation="linear", **reference):
    line, rule = line or EXAMPLE.line, EXAMPLE.line.stringing.updated(reference)
    method = tensioning.method_of("strings", elongation, 15, 0, 0.33)
    material = tensioning.material_of(line.conductor, (), rule, method)
    return tensioning.tension(survey(section(rows, ground, obstacles)), material, line.bundle, rule, method).stringing


def mountain(rng, spans=8, slope=1.0):
    """Spans of 80 to 700 m that climb or fall by up to `slope`, on towers tall enough for any sag."""
    spans_m = rng.uniform(80, 700, spans)
    levels_m = np.append(0, np.cumsum(spans_m * rng.uniform(-slope, slope, spans)))
    return towers(spans_m, levels_m - levels_m.min(), rng.choice([0, 1.5, 2, 4], spans + 1), attachment_m=200)


def rolling(spans, strain_every=None):
    rng, numbers = np.random.default_rng(5), np.arange(spans + 1)
    string_m = np.where(numbers % strain_every, 1.7, 0) if strain_every else 1.7
    return towers(rng.uniform(250, 450, spans).round(), (700 + 8 * np.sin(numbers)).round(1), string_m)
