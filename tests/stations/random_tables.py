"""A known record, written with random headers, units, multipliers, date forms and decoy columns."""

import numpy as np
import pandas as pd

from tests.stations.samples import AIR, DIRECTION, GUST, KNOT_MS, LIGHT, SPEED, year

# Each unit as it is written, and the factor and shift that give a value in it.
SPEEDS = {
    "m/s": (1, 0), "m s-1": (1, 0), "metres per second": (1, 0), "km/h": (3.6, 0), "knots": (1 / KNOT_MS, 0),
    "mph": (1 / 0.44704, 0), "0.1 m/s": (10, 0), "tenths of m/s": (10, 0), "m/s x10": (10, 0),
    "1/10 kt": (10 / KNOT_MS, 0), "cm/s": (100, 0), "km/day": (86.4, 0), "m/s*100": (100, 0),
}  # fmt: skip
UNITS = {
    AIR: {
        "°C": (1, 0), "deg C": (1, 0), "°F": (1.8, 32), "degrees Fahrenheit": (1.8, 32), "K": (1, 273.15),
        "0.1 °C": (10, 0), "°C x 10": (10, 0), "décimos de °C": (10, 0), "°R": (1.8, 491.67),
    },
    SPEED: SPEEDS,
    GUST: SPEEDS,
    DIRECTION: {
        "°": (1, 0), "deg": (1, 0), "degrees true": (1, 0), "10s deg": (0.1, 0), "tens of degrees": (0.1, 0),
        "10 deg": (0.1, 0), "deg/10": (0.1, 0), "rad": (np.pi / 180, 0), "sector": (1 / 22.5, 0),
    },
    LIGHT: {
        "W/m²": (1, 0), "W m-2": (1, 0), "kW/m2": (1e-3, 0), "kJ/m²": (3.6, 0), "MJ/m2": (3.6e-3, 0),
        "J/cm2": (0.36, 0), "0.01 MJ/m2": (0.36, 0), "cal/cm2": (0.086, 0),
    },
}  # fmt: skip
NAMES = {
    AIR: ("Temperature", "Air temp", "Temperatura do ar", "Temp Out", "AirTemp_Avg", "T2m", "Dry bulb"),
    SPEED: ("Wind speed", "Vel. vento", "WindSpd", "WS_Avg", "Mean wind speed 10 min", "Wind 10 m"),
    GUST: ("Gust", "Rajada", "Max wind speed", "Hi Speed", "Peak wind"),
    DIRECTION: ("Wind direction", "Direção do vento", "WindDir", "WD"),
    LIGHT: ("Global radiation", "Radiação solar", "GHI", "Solar Rad"),
}
# Each decoy's unit, and the variable that it looks like.
DECOYS = {
    **dict.fromkeys(
        ("Indoor temperature", "Temp In", "Wind chill", "Dew point temp", "Soil temp", "Hi Temp", "Low Temp", "PTemp",
         "Gearbox temp", "Heat index", "Temperatura interna", "Wind Kälte", "Sea surface temperature"),
        ("°C", AIR),
    ),
    **dict.fromkeys(
        ("Wind U", "Eastward wind", "Wind speed std", "Min wind speed", "Vertical wind", "Current speed"),
        ("m/s", SPEED),
    ),
    "VV": ("km", SPEED), "Wind run": ("km", SPEED),
    "Gust direction": ("deg", DIRECTION), "Wave direction": ("deg", DIRECTION),
    "Direct radiation": ("W/m2", LIGHT), "DIR": ("W/m2", LIGHT), "Net radiation": ("W/m2", LIGHT),
}  # fmt: skip
DATES = ("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%y-%m-%d", "%y/%m/%d", "%m/%d/%y", "%Y%m%d", "%d %b %Y")


def random_table(random):
    """The hours, and a file of them. Its stamps state their zone, or are in UTC-3."""
    start = 24 * random.randrange(1, 350)
    hours = year().iloc[start : start + random.choice((30, 72, 120))]
    names = [AIR, SPEED, *(name for name in (GUST, DIRECTION, LIGHT) if random.random() < 0.5)]
    columns = []
    for name in names:
        unit = random.choice(list(UNITS[name])[: random.choice((3, 99))])
        factor, shift = UNITS[name][unit]
        columns.append((random.choice(NAMES[name]), unit, factor * hours[name] + shift))
    for decoy in random.sample(list(DECOYS), random.randrange(5)):
        unit, like = DECOYS[decoy]
        columns.append((decoy, unit, 0.7 * hours[like] + 3))
    random.shuffle(columns)
    separator, style = random.choice(";,\t"), random.choice(("{} ({})", "{} [{}]", "{} - {}", "{}_{}", "{}"))
    cells = _stamps(random, hours.index)
    units = [""] * len(cells) + [unit for _, unit, _ in columns]
    for name, unit, values in columns:
        mark = "," if separator == ";" else "."
        cells[style.format(name, unit)] = [f"{value:.6f}".replace(".", mark) for value in values]
    rows = [list(cells), *([units] if style == "{}" else []), *zip(*cells.values(), strict=True)]
    return hours[names], "\n".join(map(separator.join, rows)) + "\n"


def _stamps(random, utc):
    local, form = utc - pd.Timedelta(hours=3), random.choice(DATES)
    seconds = utc.as_unit("s").asi8
    return random.choice(
        [
            {"Date": local.strftime(form), "Time": local.strftime("%H:%M")},
            {"Date/Time": local.strftime(f"{form} %H:%M")},
            {"Date (UTC)": utc.strftime(f"{form} %H:%M"), "Hour": local.strftime("%H")},
            {"datetime": local.strftime("%Y-%m-%dT%H:%M:%S-03:00"), "Hora UTC": utc.strftime("%H%M")},
            {"timestamp": (seconds * random.choice((1, 1000))).astype(str), "hour": local.strftime("%H")},
            {
                name: local.strftime(part)
                for name, part in (("Ano", "%Y"), ("Mês", "%m"), ("Dia", "%d"), ("Hora", "%H"))
            },
        ]
    )
