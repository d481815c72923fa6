"""The units that sites write, and their size in SI."""

import re
import unicodedata
from functools import lru_cache
from math import pi
from typing import NamedTuple

INCH, FOOT, POUND_FORCE, KILOGRAM_FORCE, DAY = 0.0254, 0.3048, 4.4482216152605, 9.80665, 86400.0


class Unit(NamedTuple):
    symbol: str
    dimension: str
    size: float


# For each dimension: size in SI, the symbol that we print, and other spellings.
_SPELLINGS: dict[str, list[tuple[float, str, str]]] = {
    "length": [
        (1e-3, "mm", "millimetre millimetres millimeter millimeters 毫米"),
        (1.0, "m", "metre metres meter meters mtr 米"),
        (INCH, "in", 'inch inches ins pulg pol "'),
        (FOOT, "ft", "foot feet '"),
        (1e-2, "cm", "centimetre centimetres centimeter centimeters 厘米"),
    ],
    "area": [
        (1e-6, "mm2", "sqmm"),
        (1e-4, "cm2", "sqcm"),
        (INCH**2, "in2", "sqin"),
        (1.0, "m2", "sqm"),
        (FOOT**2, "ft2", "sqft"),
    ],
    "force": [
        (1e3, "kN", "千牛"),
        (1e3 * POUND_FORCE, "kip", "kips k"),
        (1e3 * KILOGRAM_FORCE, "t", "tf tonne tonnes tonnef mt 吨"),
        (1.0, "N", ""),
        (1e6, "MN", ""),
        (POUND_FORCE, "lb", "lbs lbf"),
        (KILOGRAM_FORCE, "kg", "kgf kp"),
        (10.0, "daN", ""),
    ],
    "pressure": [
        (1e6, "MPa", "兆帕"),
        (1e9, "GPa", ""),
        (POUND_FORCE / INCH**2, "psi", "psig"),
        (1e3 * POUND_FORCE / INCH**2, "ksi", ""),
        (1e5, "bar", "bars"),
        (1e4 * KILOGRAM_FORCE, "kg/cm2", "at ksc atü"),
        (1e3, "kPa", ""),
        (1.0, "Pa", ""),
    ],
    "inertia": [(1e-12, "mm4", ""), (1.0, "m4", ""), (1e-8, "cm4", ""), (INCH**4, "in4", ""), (FOOT**4, "ft4", "")],
    "moment": [
        (1e3, "kNm", "kn-m kn·m kn*m"),
        (1e6, "MNm", "mn-m mn·m"),
        (1e-3, "Nmm", "n-mm n·mm"),
        (1e3 * POUND_FORCE * FOOT, "kip-ft", "kipft k-ft ft-kip ft-kips"),
        (1e3 * POUND_FORCE * INCH, "kip-in", "kipin k-in in-kip in-kips"),
        (POUND_FORCE * INCH, "lb-in", "lbin in-lb"),
        (1e3 * KILOGRAM_FORCE, "tm", "t-m t·m"),
    ],
    "temperature difference": [(1.0, "degC", "°c"), (5 / 9, "degF", "°f")],
    "expansion": [(1.0, "/degC", "/°c /k 1/k 1/°c 1/degc"), (9 / 5, "/degF", "/°f 1/°f 1/degf")],
    "content": [(1.0, "kg/m3", ""), (POUND_FORCE / KILOGRAM_FORCE / (3 * FOOT) ** 3, "lb/yd3", "")],
    "angle": [(1.0, "rad", "radian radians"), (pi / 180, "deg", "degree degrees ° o"), (pi / 200, "gon", "gons")],
    "share": [(0.01, "%", "percent pct")],
    "duration": [
        (DAY, "d", "day days"),
        (DAY / 24, "hours", "hour hr hrs h"),
        (7 * DAY, "weeks", "week"),
        (365.25 / 12 * DAY, "months", "month mo"),
        (365.25 * DAY, "years", "year yr"),
    ],
}

# More spellings of each symbol, from the forms of other countries. Quotients such as кгс/см2 follow from their parts.
# "ton" is left out, because it may be 1000 kg, 2000 lb or 2240 lb.
_LOCAL_SPELLINGS = {
    "mm": "mms мм millimètres milímetros milimetros millimetri milimeter milimetre 公厘 公釐 ミリ 밀리미터",
    "m": "mtrs mts м mètre mètres metro metros metri mét 公尺 メートル 미터",
    "in": "pulgada pulgadas plg polegada polegadas pouce pouces pollici zoll дюйм 英寸 英吋 インチ 인치",
    "ft": "pies pés pieds 英尺 フィート 피트",
    "cm": "cms см centimètres centímetros centimetros centimetri sentimeter 公分 センチ 센티미터",
    "mm2": "mmq мм2 квмм 平方毫米 平方公厘",
    "cm2": "cmq см2 квсм 平方厘米 平方公分",
    "in2": "sqinch pulg2 plg2 pol2",
    "m2": "м2 квм 平方米 平方公尺",
    "kN": "kilonewton kilonewtons кн 千牛顿 千牛頓 キロニュートン",
    # Mp is the megapond of older German forms.
    "t": "tonf mp tonnen tonelada toneladas tonnellate т тс тонн tấn 噸 公吨 公噸 トン 톤",
    "N": "newton newtons н 牛顿 牛頓",
    "MN": "мн",
    "lb": "libras",
    "kg": "kgs кг кгс 公斤 千克 公斤力 千克力",
    "daN": "дан",
    "MPa": "мпа megapascal メガパスカル",
    "GPa": "гпа 吉帕",
    "bar": "barg bares бар バール",
    # Russian records write атм for a gauge whose dial is in кгс/см2: the technical atmosphere, not the standard one.
    "kg/cm2": "kg/cm2g kgf/cm2g ат ати атм",
    "kPa": "кпа 千帕",
    "Pa": "па",
    "kNm": "кнм кн·м",
    "kg/m3": "кг/м3",
    "rad": "rd рад 弧度 ラジアン 라디안 radianes radianos radianti radyan",
    "deg": "град grados graus gradi degrés derajat derece graden grader stopnie độ 度 도",
    "d": "tage jours días dias giorni dagen dagar dni сут суток",
}

_UNITS = {
    spelling.lower(): Unit(symbol, dimension, size)
    for dimension, rows in _SPELLINGS.items()
    for size, symbol, others in rows
    for spelling in (symbol, *others.split(), *_LOCAL_SPELLINGS.get(symbol, "").split())
}

_QUOTIENTS = {
    ("force", "area"): "pressure",
    ("force", "pressure"): "force/pressure",
    ("pressure", "force"): "pressure/force",
    ("angle", "length"): "angle/length",
}

_COMMON_QUOTIENTS = {
    "1/length": ("/m", "/ft", "/mm", "/in"),
    "angle/length": ("rad/m", "deg/m", "rad/ft"),
    "force/pressure": ("kN/MPa", "kN/bar", "kip/psi"),
    "pressure/force": ("MPa/kN", "bar/kN", "psi/kip"),
}

_LONGEST = 30
_MARKS = str.maketrans({"″": '"', "”": '"', "“": '"', "′": "'", "’": "'", "‘": "'", "−": "-", "–": "-", "⁄": "/"})


def plain(text: str) -> str:
    """Typographic marks, raised digits and full-width forms as their keyboard equivalents."""
    if text.isascii():
        return text.replace("''", '"')
    return unicodedata.normalize("NFKC", text.translate(_MARKS)).translate(_MARKS).replace("''", '"')


@lru_cache(maxsize=1024)
def find_unit(text: str) -> Unit | None:
    """The unit so spelled, whatever its case; None if there is none."""
    spelling = re.sub(r"[\s.^]", "", re.sub(r"\bper\b", "/", plain(text).lower()))
    if spelling in _UNITS:
        return _UNITS[spelling]
    if len(spelling) > _LONGEST:
        return None
    if spelling.endswith("-1"):
        spelling = "/" + spelling.removesuffix("-1")
    for slash in re.finditer("/", spelling) if spelling.count("/") <= 2 else ():
        above, below = spelling[: slash.start()].strip("()"), find_unit(spelling[slash.end() :].strip("()"))
        if below and above in ("", "1") and below.dimension == "length":
            return Unit(f"/{below.symbol}", "1/length", 1 / below.size)
        top = find_unit(above)
        if top and below and (dimension := _QUOTIENTS.get((top.dimension, below.dimension))):
            return Unit(f"{top.symbol}/{below.symbol}", dimension, top.size / below.size)
    return None


def unit(symbol: str) -> Unit:
    """A unit that the program itself names."""
    found = find_unit(symbol)
    if found is None:
        raise KeyError(symbol)
    return found


def common_units(dimension: str) -> list[Unit]:
    """A dimension's units, the most used first."""
    symbols = _COMMON_QUOTIENTS.get(dimension) or [symbol for _, symbol, _ in _SPELLINGS.get(dimension, [])]
    return [unit(symbol) for symbol in symbols]
