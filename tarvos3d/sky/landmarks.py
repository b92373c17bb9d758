"""What people know by name in the sky: the Moon, the planets, the bright stars, and the figures that these make."""

import difflib
from functools import cache

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.errors import InputError, quoted
from tarvos3d.base.language import to_translate, tr
from tarvos3d.sky.bodies import moon_km
from tarvos3d.sky.frames import angle_deg, normalized, teme_from_fixed, teme_from_j2000
from tarvos3d.sky.planets import PLANETS, planet_km, planet_magnitude
from tarvos3d.sky.site import Site
from tarvos3d.sky.stars import stars

MOON = "Moon"
_TYPICAL_MOON_MAG = -10.0  # half lit
# Asterisms, and the best-known constellations, by the stars that people mean by them.
_FIGURES = {
    "Big Dipper": "Dubhe Merak Phecda Alioth Mizar Alkaid",
    "Little Dipper": "Polaris Kochab Pherkad",
    "Orion": "Betelgeuse Rigel Bellatrix Saiph",
    "Orion's Belt": "Alnitak Alnilam Mintaka",
    "Cassiopeia": "Caph Shedar Navi Ruchbah",
    "Summer Triangle": "Vega Deneb Altair",
    "Winter Triangle": "Sirius Procyon Betelgeuse",
    "Winter Hexagon": "Sirius Procyon Pollux Capella Aldebaran Rigel",
    "Southern Cross": "Acrux Mimosa Gacrux Imai",
    "Pegasus": "Markab Scheat Alpheratz Algenib",
    "Teapot": "Nunki Ascella Alnasl",
    "Cygnus": "Deneb Sadr Aljanah Fawaris",
    "Leo": "Regulus Algieba Zosma Denebola",
    "Gemini": "Castor Pollux Alhena Tejat",
    "Scorpius": "Antares Dschubba Shaula Sargas Larawag",
    "Taurus": "Aldebaran Elnath Tianguan Alcyone",
}
_CONSTELLATION_SPREAD_DEG = 12.0  # of any other, round the place of its name on a chart
# English and German, with commas between.
_OTHER_NAMES = {
    MOON: "mond, full moon, half moon, crescent moon, vollmond, halbmond",
    "Mercury": "merkur",
    "Venus": "evening star, morning star, abendstern, morgenstern",
    "Polaris": "pole star, north star, polarstern, nordstern",
    "Rigil Kentaurus": "alpha centauri",
    "Alcyone": "pleiades, seven sisters, plejaden, siebengestirn",
    "Aldebaran": "hyades, hyaden",
    "Vega": "wega",
    "Arcturus": "arktur",
    "Altair": "atair",
    "Betelgeuse": "beteigeuze",
    "Capella": "kapella",
    "Big Dipper": "dipper, plough, plow, ursa major, great bear, großer wagen, großen wagen, großer bär, großen bären",
    "Little Dipper": "ursa minor, little bear, kleiner wagen, kleinen wagen, kleiner bär, kleinen bären",
    "Orion's Belt": "orions belt, belt of orion, oriongürtel, gürtel des orion",
    "Cassiopeia": "kassiopeia, himmels w",
    "Summer Triangle": "sommerdreieck",
    "Winter Triangle": "winterdreieck",
    "Winter Hexagon": "wintersechseck",
    "Southern Cross": "crux, kreuz des südens",
    "Pegasus": "great square, square of pegasus, herbstviereck",
    "Teapot": "teekanne",
    "Cygnus": "swan, northern cross, schwan",
    "Leo": "lion, löwe, löwen",
    "Gemini": "twins, zwillinge, zwillingen",
    "Scorpius": "scorpio, scorpion, skorpion",
    "Taurus": "bull, stier",
    "Aquarius": "wassermann",
    "Aquila": "eagle, adler",
    "Aries": "widder",
    "Auriga": "fuhrmann",
    "Boötes": "bootes, bärenhüter",
    "Cancer": "krebs",
    "Canis Major": "großer hund, großen hund",
    "Capricornus": "capricorn, steinbock",
    "Cepheus": "kepheus",
    "Corona Borealis": "northern crown, nördliche krone, nördlichen krone",
    "Draco": "drache, drachen",
    "Hercules": "herkules",
    "Libra": "waage",
    "Lyra": "leier",
    "Ophiuchus": "schlangenträger",
    "Pisces": "fische, fischen",
    "Sagittarius": "schütze, schützen",
    "Virgo": "jungfrau",
}
# Other languages have their own names for these. The rest keep their Latin or Arabic ones.
_TRANSLATED = {
    to_translate("Sun"),
    to_translate("Moon"),
    to_translate("Mercury"),
    to_translate("Vega"),
    to_translate("Arcturus"),
    to_translate("Altair"),
    to_translate("Betelgeuse"),
    to_translate("Polaris"),
    to_translate("Big Dipper"),
    to_translate("Little Dipper"),
    to_translate("Orion's Belt"),
    to_translate("Summer Triangle"),
    to_translate("Winter Triangle"),
    to_translate("Winter Hexagon"),
    to_translate("Southern Cross"),
    to_translate("Teapot"),
    to_translate("Aquarius"),
    to_translate("Aquila"),
    to_translate("Aries"),
    to_translate("Auriga"),
    to_translate("Boötes"),
    to_translate("Cancer"),
    to_translate("Canis Major"),
    to_translate("Canis Minor"),
    to_translate("Capricornus"),
    to_translate("Cassiopeia"),
    to_translate("Cepheus"),
    to_translate("Cetus"),
    to_translate("Corona Borealis"),
    to_translate("Crux"),
    to_translate("Cygnus"),
    to_translate("Draco"),
    to_translate("Gemini"),
    to_translate("Hercules"),
    to_translate("Leo"),
    to_translate("Libra"),
    to_translate("Lyra"),
    to_translate("Ophiuchus"),
    to_translate("Pisces"),
    to_translate("Sagittarius"),
    to_translate("Scorpius"),
    to_translate("Taurus"),
    to_translate("Ursa Major"),
    to_translate("Ursa Minor"),
    to_translate("Virgo"),
}


def landmark_text(name: str) -> str:
    """A name in the sky, in the user's language."""
    return tr(name) if name in _TRANSLATED else name


@cache
def landmark_names() -> tuple[str, ...]:
    """The single lights: the Moon, the planets, and then the stars from the brightest down."""
    return tuple(dict.fromkeys([MOON, *PLANETS, *filter(None, stars().names)]))


@cache
def landmark_spellings() -> dict[str, str]:
    """Every light and figure by each of its names, in lower case."""
    own = {name.lower(): name for name in (*stars().constellation_names, *_FIGURES, *landmark_names())}
    return own | {other: name for name, others in _OTHER_NAMES.items() for other in others.split(", ")}


def landmark_named(text: str, field: str | None = None) -> str:
    """The name of a light or a figure as the other functions here take it."""
    wanted = " ".join(text.lower().split()).removeprefix("the ")
    if wanted in landmark_spellings():
        return landmark_spellings()[wanted]
    remedy = tr("Name the Moon, a planet, a constellation or a bright star, such as Vega.")
    if alike := landmark_spelt_like(wanted):
        remedy = tr("Is it {name}?", name=landmark_text(alike))
    raise InputError(tr("{text} is no star or planet known here. {remedy}", text=quoted(text), remedy=remedy), field)


def landmark_spelt_like(text: str, least_likeness: float = 0.75) -> str | None:
    alike = difflib.get_close_matches(text[:40], landmark_spellings(), n=1, cutoff=least_likeness)
    return landmark_spellings()[alike[0]] if alike else None


def landmark_alt_az_deg(name: str, site: Site, time_s: float) -> tuple[float, float]:
    """Where a light stands, or the middle of a figure."""
    if name == MOON:
        towards = moon_km(time_s) - teme_from_fixed(site.position_km, time_s)
    elif name in PLANETS:
        towards = planet_km(name, time_s)
    else:
        towards = teme_from_j2000(time_s) @ _middle_and_spread_deg(name)[0]
    alt_deg, az_deg = site.alt_az_deg(towards, time_s)
    return float(alt_deg), float(az_deg)


def landmark_spread_deg(name: str) -> float:
    """How far a figure's stars typically are from its middle. It is 0 for a single light."""
    return 0.0 if name == MOON or name in PLANETS else _middle_and_spread_deg(name)[1]


def landmark_magnitude(name: str, time_s: float) -> float | None:
    """A light's magnitude, or None for a figure."""
    if name == MOON:
        return _TYPICAL_MOON_MAG
    if name in PLANETS:
        return planet_magnitude(name, time_s)
    return float(stars().magnitudes[stars().names.index(name)]) if name in stars().names else None


@cache
def _middle_and_spread_deg(name: str) -> tuple[Floats, float]:
    """The middle is a J2000 direction."""
    sky = stars()
    if name in sky.names:
        return sky.directions[sky.names.index(name)], 0.0
    if name not in _FIGURES:
        return sky.constellation_directions[sky.constellation_names.index(name)], _CONSTELLATION_SPREAD_DEG
    members = sky.directions[[sky.names.index(star) for star in _FIGURES[name].split()]]
    middle = normalized(members.sum(axis=0))
    return middle, float(np.mean(angle_deg(members, middle)))
