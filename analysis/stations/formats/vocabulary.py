"""This module recognises what a column contains from the words of its header."""

import re
from dataclasses import dataclass
from functools import lru_cache

from analysis.stations.variables import (
    AIR,
    DIRECTION,
    EAST,
    GUST,
    HUMIDITY,
    IRRADIANCE,
    NORTH,
    PRESSURE,
    SPEED,
    THUNDER,
    WET_BULB,
)
from analysis.tables.text import plain
from analysis.tables.units import is_unit


def _word_set(words: str) -> frozenset[str]:
    """Return the set of the space-separated words."""
    return frozenset(words.split())


@dataclass(frozen=True)
class _Words:
    """These words suggest a role (`usual` and `rare`) or rule it out (`never`).

    `rare` words are short codes and words in other languages, which count only if everything else about a column fits.
    """

    usual: frozenset[str]
    rare: frozenset[str]
    never: frozenset[str]


def _words(usual: str, rare: str = "", never: str = "") -> _Words:
    """Build a role's vocabulary from three space-separated lists of words."""
    return _Words(_word_set(usual), _word_set(rare), _word_set(never))


# Phrases and spellings that stand for one of the words below.
_SYNONYMS = {
    re.compile(rf"\b(?:{pattern})\b"): word
    for word, pattern in {
        "": r"\d+ (?:min|mins|minut\w*)",
        "max": r"max\w*|hi|high|highest|hohe|hoch|tmax|tx",
        "min": r"min\w*|low|lowest|niedrig\w*|tief\w*|tmin|tmx|tmn|tn",
        "tair": r"air t[cf]?|dry bulb|bulbo seco|t 2 m",
        "wetbulb": r"wet ?bulb\w*|(?:bulbo|b) (?:h?umido|humedo|molhado)|tb[uh]|twb|t ?wet|feuchttemperatur",
        "indoor": r"inside|innen\w*|innere|interior|intern\w*|int|room|(?:temp\w*|hum\w*) in$|^in (?=temp|hum)",
        "dew": r"dew\w*|dp|td|orvalho|rocio|rosee|taupunkt",
        "device": r"cpu|panel|painel|batt?\w*|logger|p temp|ptemp|condu\w+|cabo|cable|module|modulo|cell|enclosure",
        "felt": r"chill|windchill|kalte|feels?|apparent|aparente|sensacao|index|indice|humidex|thw|thsw|refroid\w*",
        "radiation": r"^rad|(?<=^dir )rad",
        "glo": r"swgdn|global horizontal",
        "gust": r"gusts?|windgust|raj\w*",
        "direct": r"direta|normal|beam|dni",
        "uncertain": r"uncert\w*",
        "clear": r"clear\w*|extra\w*",
        "rain": r"precip\w*|chuva|rain",
        "sun": r"sun\w*",
        "thunder": r"thunder\w*|trovoadas?",
        "absolute": r"abs\w*",
    }.items()
}
_GLUED_UNIT = re.compile(
    r"(?i)\b(temp|temperature|windspeed|windgust|gust|wspd)([cfk]|mph|kmh|kmph|kph|ms|kts?|knots)\b"
)
_MAYBE_INDOOR = re.compile(r"(?i)(temp|hum)[a-z]*[ _.]+in(?![a-z])")  # `Temp In °C`, but not `Temp in °C`.
_NOT_A_READING = _word_set(
    "std stdev stddev sd sigma desvio deviation flag flags qc quality qualidade source uncertain min units count "
    "daily diaria diario monthly mensal tagesmittel"
)
_WIND = "wind vento ventos ws wspd windspeed vv vel velocidade speed sknt"
_RARE_WIND = "spd wv ff fh windgeschwindigkeit viento velocidad velocita vent vitesse vit windsnelheid"
_EASTWARD = _word_set("u ugrd uwnd uwind windu uas ucomp eastward zonal")
_NORTHWARD = _word_set("v vgrd vwnd vwind windv vas vcomp northward meridional")
# A column takes the first role that one of its words suggests, unless another word rules that out.
_ROLES = {
    DIRECTION: _words(
        "dir direction direcao wd wdir winddir drct dv",
        "dd windrichtung windrichting direccion direzione",
        "max gust racha rafaga rafale raffica radiation radiacao solar irradiance irradiancia direct wave waves swell",
    ),
    GUST: _words("gust", "wpgt gst fx fxi boe boen windboe rafale rafaga racha raffica windstoot", "time hora"),
    SPEED: _words(
        _WIND, _RARE_WIND, "felt run vertical component componente visibility visibilidade shear power rotor"
    ),
    WET_BULB: _words("wetbulb", "", "max globe globo wbgt depression depressao potential indoor"),
    HUMIDITY: _words(
        "humidity umidade humidade umi umid rh ur relh rhum hum",
        "humid humedad umidita humidite feuchte luftfeuchte luftfeuchtigkeit rf",
        "max soil solo specific absolute indoor device leaf",
    ),
    AIR: _words(
        "temp temperature temperatura tair tar t ta tbs",
        "tt atmp tdry temperatur lufttemperatur temperatuur",
        "max dew soil solo ground grass relva device indoor felt wet umido water agua sea mar surface superficie skin "
        "snow road globe sky virtual potential",
    ),
    IRRADIANCE: _words(
        "irradiance irradiancia irradiacao radiation radiacao rad ghi solar slr",
        "glo solarradiation sonneneinstr globalstrahlung radiacion radiazione rayonnement irradiation straling ssrd",
        "max direct diffuse difusa net liquida uv longwave thermal infrared tilted poa reflected upwelling clear toa "
        "zenith azimuth elevation angle par",
    ),
    PRESSURE: _words(
        "pressure pressao press pres patm",
        "pstat pression presion pressione luftdruck",
        "max sea mar mer msl mslp slp nmm reduzida reduced qnh altimeter vapor vapour tendency change "
        "relative relativa",
    ),
    THUNDER: _words("thunder", "", "days dias"),
    "date": _words("date data datetime datahora timestamp valid instante", "datum fecha yyyymmdd"),
    "time": _words("time hora horas horario hour hr hhmm", "hh uhrzeit heure", "zone fuso rain sun ant"),
}
_WHOLE_HEADERS = {
    "year": re.compile(r"year|ano|yr"),
    "month": re.compile(r"month|mes|mo"),
    "day": re.compile(r"day|dia|dy"),
    "minute": re.compile(r"minute|minuto|min"),
    "station": re.compile(r"(cod|codigo|cd|id|nome)?( da)? ?(station|estacao|site|posto)( id| code| name)?"),
}
# These words do not change the meaning of a header.
HARMLESS = _word_set(
    "air ar aire outdoor outside out external externa ambient ambiente avg ave average mean med media medio moyenne "
    "inst ins instant instantaneous instantanea smp sample wvt wvc scalar vector hourly horaria horario hour hora last "
    "during at in em of the de do da du a la to from above ground level nivel station stn estacao global horizontal "
    "total tot shortwave sw surface incoming relative relativa rel atmospheric atmosferica atm barometric true north "
    "magnetic compass clockwise value valor measured observed agl m meter meters metres b n s e w miles sfc max peak"
    " h per second sec tens tenths decimos absolute del el des der di dell della van globale percentage"
)
_KNOWN = HARMLESS.union(*(words.usual | words.rare for words in _ROLES.values()), _EASTWARD, _NORTHWARD, ["component"])


@dataclass(frozen=True)
class Meaning:
    """A meaning is the role that a header suggests.

    `is_rare` marks weak evidence, such as a short code. `unknown` lists the header's words that were not recognised.
    """

    role: str
    is_rare: bool
    unknown: tuple[str, ...] = ()


def spaced(header: str) -> str:
    """Insert spaces between joined words, so `Spd40mNMax` becomes `Spd40m N Max` and `tempf` becomes `temp f`."""
    return _GLUED_UNIT.sub(r"\1 \2", re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", header))


@lru_cache(maxsize=4096)
def meaning(header: str) -> Meaning | None:
    """Return the role that a header suggests, or None if it names nothing that is read.

    Text in brackets can rule a role out, as in `Pressure (sea level)`, but never suggests one.
    """
    name = re.sub(r"[(\[].*", "", header)
    whole = _tokens(re.sub(r"(?<=[a-z])(?=[A-Z][A-Za-z])", " ", name))
    for role, pattern in _WHOLE_HEADERS.items():
        if pattern.fullmatch(whole):
            return Meaning(role, is_rare=False)
    whole_words = _unified(whole)
    split_words = _unified(_tokens(spaced(name)))
    words = whole_words | split_words
    all_words = whole_words | split_words | _unified(_tokens(header))
    if all_words & _NOT_A_READING and not words & _ROLES["date"].usual:
        return None
    is_wind = bool(words & (_ROLES[SPEED].usual | _ROLES[SPEED].rare))
    for role, axis in ((EAST, _EASTWARD), (NORTH, _NORTHWARD)):
        if (
            (all_words if is_wind else words) & axis
            and (is_wind or not _unknown(whole_words, split_words))
            and "max" not in all_words
        ):
            if words & _ROLES[DIRECTION].usual:
                return None
            return Meaning(role, True, _unknown(whole_words, split_words))
    for role, known in _ROLES.items():
        if words & (known.usual | known.rare):
            if "above" in all_words:  # "Above ground" gives a height, and does not mean a soil temperature.
                all_words -= {"ground"}
            if all_words & known.never:
                return None
            is_peak = role == SPEED and all_words & {"max", "peak"}
            ambiguous = ("in",) if _MAYBE_INDOOR.search(spaced(header)) and " in " not in header else ()
            # Two rare words support each other, as in `Velocidad del viento`.
            is_rare = not whole_words & known.usual and len(whole_words & known.rare) < 2
            return Meaning(GUST if is_peak else role, is_rare, _unknown(whole_words, split_words) + ambiguous)
    return None


def stated_height_m(header: str) -> float | None:
    """Return the height in metres that a header such as `Spd40mN` or `Wind 33 ft` states, or None."""
    match = re.search(
        r"(?<![\d.,])(\d{1,3}(?:[.,]\d)?) ?(m|meters?|metres?|metros?|ft)\b(?! ?/)", plain(spaced(header))
    )
    if not match:
        return None
    height = float(match[1].replace(",", "."))
    if match[2] == "ft":
        height *= 0.3048
    return height or None


def _tokens(text: str) -> str:
    """Return the text as lower-case runs of letters or digits, separated by spaces."""
    return " ".join(re.findall(r"[a-z]+|\d+", plain(text)))


def _unified(tokens: str) -> frozenset[str]:
    """Return the set of words in the text, with each synonym replaced by its standard word."""
    for pattern, word in _SYNONYMS.items():
        tokens = pattern.sub(f" {word} ", tokens)
    return _word_set(tokens)


def _unknown(*splittings: frozenset[str]) -> tuple[str, ...]:
    """Return the unrecognised words of a header, from whichever way of splitting it leaves the fewest."""
    left = (sorted(word for word in words - _KNOWN if not (word.isdigit() or is_unit(word))) for words in splittings)
    return min(map(tuple, left), key=len)
