"""The English and German phrases that the reader knows, and what kind of thing each says.

Phrases have commas between them. (a|b) stands for either, and may be empty. Hyphens count as spaces, and umlauts as
ae, oe and ue.
"""

import re
from collections.abc import Iterator
from enum import Enum, auto
from functools import cache
from itertools import product
from typing import Any

from tarvos3d.formats.sentences.numerals import NUMBER_WORDS
from tarvos3d.sky.landmarks import landmark_spellings
from tarvos3d.wording.vocabulary import ALTITUDES, FIST_DEG, GOINGS, MAGNITUDES, SIDES_DEG


class Kind(Enum):
    BREAK = auto()  # ends a clause
    FILLER = auto()  # says nothing, and is not worth naming
    ASIDE = auto()  # known, and safe to leave out, also after a "not"
    QUALITY = auto()  # the same for a word that may stand before a noun, such as a colour
    UNKNOWN = auto()
    # The parts of a quantity
    NUMBER = auto()
    VAGUE_NUMBER = auto()  # a number only before a unit or a noun
    ABOUT = auto()
    MINUS = auto()
    OR = auto()
    AND_A_HALF = auto()
    PLUS_MINUS = auto()
    DEGREES = auto()
    HANDS = auto()
    SECONDS = auto()
    OTHER_UNIT = auto()
    # Whole quantities
    ARC = auto()
    DURATION = auto()
    COUNT = auto()
    # Places and ways
    COMPASS = auto()
    COMPASS_SIDE = auto()  # western
    COMPASS_WAY = auto()  # westwards
    ALTITUDE = auto()
    HORIZON = auto()
    LANDMARK = auto()
    GOING = auto()
    SIDE = auto()  # "left" is a way only after a verb of motion, or alone
    ALTITUDE_LABEL = auto()
    AZIMUTH_LABEL = auto()
    # Prepositions
    AT = auto()
    FROM = auto()
    TO = auto()
    TOWARDS = auto()
    NEAR = auto()
    BESIDE = auto()
    BETWEEN = auto()
    OFFSET = auto()  # above, left of
    JUST = auto()
    OF = auto()
    # Verbs
    MOVE = auto()
    CROSS = auto()
    LOOK = auto()
    TRAVEL = auto()  # the watcher's own motion
    APPEAR = auto()
    VANISH = auto()
    # Looks
    NOT = auto()
    KNOW = auto()  # after a "not", the rest of the clause says nothing
    VERY = auto()
    BRIGHTNESS = auto()
    COMPARISON = auto()
    LIKE = auto()
    TIMES = auto()
    MAGNITUDE_LABEL = auto()
    LIGHT = auto()  # its value says whether there were several
    ROW = auto()
    LINE = auto()  # a row, if there were several lights
    FORMATION = auto()
    BLINKING = auto()
    STEADY = auto()
    STILL = auto()
    TOP = auto()
    BY_EYE = auto()


ABOUT_WORDS = "about, around, round about, roughly, approx(|imately), circa, ca, etwa, ungefähr, rund, ~"

_US = "(me|us|my head|our heads|my house|our house|the house|head)"
_DIRECTLY = "(|right|directly|straight|exactly)"
_NEARLY = "(nearly|almost|not quite|practically|near|close to|high)"
_UP = "(of the way|the way|way|) up"
_ENDING = "(|e|en|er|es|em)"  # of a German adjective

_PLAIN: dict[Kind, str] = {
    Kind.BREAK: "and, then, but, until, till, before, while, when, whereupon, later, und, dann, danach, aber, bevor, "
    "sondern, während, später, bis es",
    Kind.FILLER: "the, it, its, it's, this, that, these, those, they, them, there, here, was, were, is, are, be, "
    "been, being, had, has, have, having, did, do, does, could, can, would, i, we, me, us, my, our, he, she, his, "
    "her, saw, see, seen, seeing, spotted, noticed, notice, observed, watched, watching, watch, witnessed, visible, "
    "in sight, in view, last(ed|ing|s), for, duration, sky, skies, night sky, heavens, part of, portion of, which, "
    "what, with, as, so, also, all, any, some, something, quite, fairly, rather, pretty, somewhat, much, even, only, "
    "well, way, due, far, general(|ly), direction, after, out, off, away, again, each, other, first, finally, "
    "eventually, long, total, appear(ed|s|ing) to (be|have), seem(ed|s) to (be|have), at all, time, local time, "
    "one of, path, course, der, die, das, den, dem, des, es, er, sie, ich, wir, mir, uns, mich, mein(|e|en|em|er), "
    "unser(|e|en|em|er), war, waren, ist, sind, hat, hatte, habe, hab, haben, wurde, wurden, sah, sahen, gesehen, "
    "sehen, zu sehen, beobachtet(|e|en), bemerkt(|e), sichtbar, dauerte, dauer, lang, für, himmel, nachthimmel, "
    "sich, mit, auch, ziemlich, recht, eher, etwas, viel, deutlich, noch, nur, schon, da, dort, hier, vorbei, hin, "
    "her, hinweg, auf, an, zuerst, erst, schließlich, ortszeit, gar, überhaupt, weiter, wieder, bahn, stand",
    Kind.ASIDE: "(|air|aero)plane(|s), aircraft, jet(|s), helicopter(|s), drone(|s), ufo(|s), balloon(|s), "
    "lantern(|s), meteor(|s|ite), (shooting|falling) star(|s), comet, planet, sound(|s), noise(|s), engine(|s), "
    "cloud(|s), trail(|s), contrail(|s), tail, smoke, wings, colo(|u)r(|s), shape, believe, identify, explain, "
    "hear(|d), anything, photo(|s), picture(|s), video, binoculars, telescope, camera, kidding, joke, "
    "chang(e|ed|es|ing), (change|changes|changing) (in|of|) (direction|course|speed|colour|color|brightness), "
    "changed (direction|course|speed), turn(|s|ed|ing), stop(|ped|ping), deviat(e|ed|ion|ing), waver(|ed|ing), "
    "(high|low) (altitude|speed|rate), (low|high) flying, (on|in|from) (a|the) train, "
    "(i|we) (stood|was standing|were standing|sat) still, (blieb|hielt) nicht (stehen|an), every, alle, "
    "horizon to horizon, a second (light|one|object), top of, left (a|no|behind), all right, "
    "right (after|away|before|then|now), (space station|iss), flugzeug(|e|s), flieger, hubschrauber, drohne, "
    "sternschnuppe(|n), geräusch(|e), lärm, ton, wolke(|n), schweif, spur, kondensstreifen, hören, zu hören, gehört, "
    "fernglas, richtungsänderung, raumstation",
    Kind.QUALITY: "white, whitish, yellow(|ish), gold(|en), orange, amber, red(|dish), green(|ish), blue, bluish, "
    "silver(|y), colo(|u)red, big, large, small, tiny, huge, round, normal, usual, regular, typical, ordinary, "
    "navigation, running, slow(|ly|er), fast(|er), quick(|ly), rapid(|ly), silent(|ly), twinkl(e|ed|ing), "
    f"flicker(|ed|ing), puls(e|ed|ing|ating), (weiß|gelb|gelblich|rot|grün|blau|groß|klein|farbig){_ENDING}, "
    f"(langsam|schnell|lautlos|geräuschlos|normal){_ENDING}, funkel(n|te|nd), flacker(n|te|nd)",
    Kind.ABOUT: f"{ABOUT_WORDS}, maybe, perhaps, (more|less) than, at (least|most), up to, almost, nearly, or so, "
    "vielleicht, (mehr|weniger) als, mindestens, höchstens, bis zu, knapp, gut",
    Kind.KNOW: "know, knew, tell, say, sure, certain, idea, clue, make out, remember, ahnung, sicher, erkennen, sagen",
    Kind.MINUS: "minus",
    Kind.OR: "or, nor, oder, -",
    Kind.AND_A_HALF: "and a half, einhalb",
    Kind.PLUS_MINUS: "±, plus or minus",
    Kind.DEGREES: "°, deg(|s|ree|rees), grad, d",
    Kind.OTHER_UNIT: "ft, feet, foot, m, met(er|re)(|s|n), km, kilomet(er|re)(|s|n), mile(|s), yard(|s), mph, kmh, "
    "kph, knots, year(|s), yrs, people, persons, of us, kids, children, friends, witnesses, adults, others, %, "
    "percent, (°|degrees|grad) (c|f|celsius|fahrenheit|outside|cold|warm|kalt|draußen), jahre(|n), leute, personen, "
    "kinder(|n), freunde(|n)",
    Kind.HORIZON: "horizon, skyline, tree line, treeline, trees, treetops, rooftops, roofs, hills, mountains, "
    "horizont(|s|es), bäume(|n), dächer(|n), berge(|n)",
    Kind.ALTITUDE_LABEL: "alt, altitude, elevation, el, höhe",
    Kind.AZIMUTH_LABEL: "az, azimuth, azimut, bearing",
    Kind.AT: "in, at, on, across, along, within, im, am, entlang, quer über",
    Kind.FROM: "(|came|come|comes|coming|approached|approaching) (from|out of), (von|vom|aus)(| richtung)",
    Kind.TO: "to, into, off to, zum, zur, zu, bis, bis (zum|zur|in den)",
    Kind.TOWARDS: "toward(|s), in the direction of, nach, bis nach, gen, gegen, (|in) richtung",
    Kind.NEAR: "near(|by), near to, close (to|by), not far from, in the (area|region|vicinity) of, "
    "nahe(| bei| an| am), (nah|dicht) (bei|beim|an|am), in der nähe (von|vom|des|der), unweit",
    Kind.BESIDE: "(|right|just) (beside|next to|past|by|through), in front of, bei, beim, neben, durch",
    Kind.BETWEEN: "between, zwischen",
    Kind.OF: "of",
    Kind.MOVE: "go(|es|ing), went, mov(e|es|ed|ing|ement), motion, fl(y|ies|ying|ew|ight), head(ed|ing|s), "
    "travel(|s|ed|ing|led|ling), pass(|es|ed|ing), drift(|s|ed|ing), glid(e|es|ed|ing), track(ed|ing), "
    "proceed(|ed|ing), continu(e|ed|ing), cruis(ed|ing), sail(ed|ing), shot, sped, dropp(ed|ing), fell, ran, came, "
    "coming, bound, flog(|en), flieg(t|en), geflogen, zog(|en), zieh(t|en), gezogen, beweg(t|te|ten|en|ung), "
    "wander(t|te|ten|n), gewandert, ging(|en), lief(|en), glitt(|en), kam(|en), unterwegs, flugrichtung, "
    f"(fliegend|ziehend|wandernd|bewegend){_ENDING}",
    Kind.CROSS: "cross(|es|ed|ing), travers(ed|ing), took, whole sky, überquer(t|te|ten), brauchte(|n)",
    Kind.LOOK: "look(|ed|ing), fac(e|ed|ing), gaz(ed|ing), schau(e|te|ten|end), geschaut, blick(|te|ten|end), "
    "guckte, blickrichtung",
    Kind.TRAVEL: "driv(e|ing), drove, walk(ed|ing), riding, cycling, "
    "(i|we) (was|were) (heading|headed|going|traveling|travelling|moving|flying), fuhr(|en), fahrt, wind",
    Kind.APPEAR: "appear(|s|ed|ing), emerg(ed|ing), start(ed|ing), beg(an|inning), rose, came up, showed up, "
    "first (seen|saw|spotted|noticed), (came|faded) into view, erschien(|en), tauchte(|n), aufgetaucht, begann",
    Kind.NOT: "not, no, never, neither, non, without, none, nothing, cannot, hardly, barely, "
    "(did|does|do|was|were|is|are|could|would|had|has|have|ca|wo)(n't|nt), nicht, kein(|e|en|em|er|erlei), "
    "ohne(| zu), nie, niemals, nichts, weder, kaum",
    Kind.VERY: "very, really, extremely, super, incredibly, unusually, exceptionally, amazingly, intensely, ultra, "
    "too, sehr, extrem, richtig, ganz, total, ungewöhnlich, unglaublich, auffallend, wirklich, strahlend, besonders",
    Kind.LIKE: "(|looked|looking|looks) like, similar to, resembl(ed|ing), wie, ähnlich",
    Kind.TIMES: "times, x, ×, mal",
    Kind.MAGNITUDE_LABEL: "mag, magnitude, helligkeit",
    Kind.ROW: "(row|line|string|chain|train|procession|stream|series|convoy|parade|column) of, train, "
    "(evenly|equally|regularly) spaced, equidistant, one (after|behind) (another|the other), following each other, "
    "following one another, single file, (lichter|perlen|satelliten|)kette, perlenschnur, reihe, hintereinander, "
    "nacheinander, aufgereiht",
    Kind.LINE: "(|straight) (line|row), (|the) same (path|track|line|course|trajectory), lined up, linie, starlink(|s)",
    Kind.FORMATION: "triangle, triangular, v shape(|d), circle, cluster, dreieck(|ig)",
    Kind.BLINKING: "blink(|s|ed|ing), flash(es|ed|ing), strob(e|es|ing), blink(t|te|ten|en), geblinkt, "
    f"(blinkend|blitzend){_ENDING}, blinklicht(|er), blitzte(|n), positionslicht(|er)",
    Kind.STEADY: "steady, steadily, constant(|ly), solid, unblinking, continuous, blink(t|te|ten) nicht, "
    f"(gleichmäßig|konstant|ruhig|stetig){_ENDING}",
    Kind.STILL: "(stood|stand|stands|standing|stayed|stay|sat|sitting|remained|perfectly|completely) still, "
    "stationary, motionless, hover(|s|ed|ing), unmoving, (stayed|remained) (put|in place|in one place), "
    "(stayed|remained) in the same (place|spot|position), (stand|steht|standen|blieb) (|ganz) (still|stehen), "
    f"beweg(t|te|ten) sich (|gar|überhaupt) nicht, (unbeweglich|bewegungslos|stillstehend|stationär){_ENDING}",
    Kind.BY_EYE: "by eye, (|with the) naked eye, (mit|) bloßem auge, geschätzt",
}
_WITH_VALUES: dict[Kind, dict[Any, str]] = {
    Kind.NUMBER: {
        1.5: "anderthalb, eineinhalb",
        2: "twice, doppelt",
        3: "dreimal",
        6: "half a dozen, ein halbes dutzend",
        12: "(|a) dozen, (|ein) dutzend",
        100: "(|a|one) hundred, hundert",
    },
    Kind.VAGUE_NUMBER: {
        0.5: "half (a|an), a half, (|eine|einer) halbe(|n)",
        1: "a, an, one, a single, ein(|e|en|em|er|es)",
        2: "(|a) couple (|of), (|a) pair of",
        4: "(|a) few, ein paar, wenige(|n), several, multiple, einige(|n), mehrere(|n)",
        20: "many, numerous, (lots|a lot|dozens|loads) of, viele(|n), dutzende, zahlreiche",
    },
    Kind.HANDS: {
        2.0: "finger(|s), (finger|daumen)breit(|e|en)",
        FIST_DEG: "fist(|s), faust, fäuste, (hand|faust)breit(|e|en)",
        20.0: "hand(|s)",  # spread
    },
    Kind.SECONDS: {
        1.0: "sec(|s|ond|onds), sek(|unde|unden)",
        60.0: "min(|s|ute|utes|uten)",
        3600.0: "h, hr(|s), hour(|s), std, stunde(|n)",
    },
    Kind.DURATION: {
        0.5: "split second, fraction of a second, (an|one) instant, in a flash, (blink|blinking) of an eye, "
        "sekundenbruchteil(|e), bruchteil einer sekunde",
        7200.0: "for hours, all (night|evening), stundenlang, den ganzen abend",
    },
    Kind.ALTITUDE: {
        ALTITUDES["very low"]: "very low, (just|barely) above the horizon, (sehr|ganz) (tief|niedrig), horizontnah",
        ALTITUDES["low"]: "low(| down), lower, tief, niedrig, flach",
        ALTITUDES["a quarter of the way up"]: f"(a|one|) quarter {_UP}, 1/4 {_UP}, (ein|) viertel (hoch|höhe)",
        ALTITUDES["a third of the way up"]: f"(a|one|) third {_UP}, 1/3 {_UP}, (ein|) drittel (hoch|höhe)",
        ALTITUDES["half way up"]: f"(half way|halfway|midway)(| up), half up, 1/2 {_UP}, mid sky, halbhoch, "
        "halb hoch, (halber|mittlerer) höhe",
        ALTITUDES["two thirds of the way up"]: f"two thirds {_UP}, 2/3 {_UP}, zwei drittel (hoch|höhe)",
        ALTITUDES["high"]: "high(| up), up high, hoch(| oben), weit oben",
        ALTITUDES[
            "three quarters of the way up"
        ]: f"three quarters {_UP}, 3/4 {_UP}, (drei viertel|dreiviertel) (hoch|höhe)",
        ALTITUDES["nearly overhead"]: f"{_NEARLY} {_DIRECTLY} (overhead|over head|straight up|the zenith|zenith), "
        f"{_NEARLY} {_DIRECTLY} (above|over) {_US}, (very|really) high, (middle|center|centre) of the sky, "
        "fast (|genau|direkt|senkrecht) (über mir|über uns|im zenit|senkrecht), (sehr|ganz) hoch, zenitnah",
        ALTITUDES["overhead"]: f"{_DIRECTLY} (overhead|over head), {_DIRECTLY} (above|over) {_US}, straight up, "
        "(directly|straight) above, zenith, zenit, vertical, "
        "(|genau|direkt|senkrecht) über (mir|uns|mich|dem haus|kopf), senkrecht(| oben), überkopf",
    },
    Kind.GOING: {
        GOINGS["left"]: "(|from) right to left, leftward(|s), (|von) rechts nach links",
        GOINGS["right"]: "(|from) left to right, rightward(|s), (|von) links nach rechts",
        GOINGS["up"]: "upward(|s), rising, climb(ed|ing), ascend(ed|ing), nach oben, aufwärts, (|auf)steigend, stieg",
        GOINGS["down"]: "downward(|s), straight down, sinking, setting, descend(ed|ing), nach unten, abwärts, "
        "sinkend, sank",
        GOINGS["up and right"]: "up (|and|and to the) right, nach rechts oben",
        GOINGS["down and right"]: "down (|and|and to the) right, nach rechts unten",
        GOINGS["down and left"]: "down (|and|and to the) left, nach links unten",
        GOINGS["up and left"]: "up (|and|and to the) left, nach links oben",
    },
    Kind.SIDE: {
        GOINGS["left"]: "left, links, l",
        GOINGS["right"]: "right, rechts, r",
        GOINGS["up"]: "up",
        GOINGS["down"]: "down",
    },
    Kind.OFFSET: {
        SIDES_DEG["above"]: "above, over, über, oberhalb(| von| vom)",
        SIDES_DEG["below"]: "below, under(|neath), beneath, unter, unterhalb(| von| vom)",
        SIDES_DEG["left of"]: "(|to the) left of, links (von|vom|neben)",
        SIDES_DEG["right of"]: "(|to the) right of, rechts (von|vom|neben)",
    },
    # How far from a star that is, in degrees.
    Kind.JUST: {2.0: "just, directly, direkt, dicht, genau", 3.0: "a (bit|little), slightly"},
    # Whether it went out in the open sky, as a satellite does in the Earth's shadow.
    Kind.VANISH: {
        True: "fad(e|es|ed|ing), dimm(ed|ing), (went|blinked|winked|burned|burnt|died) out, went dark, "
        "(turned|switched|shut) off, (got|grew|became) (dimmer|fainter), (suddenly|just) (disappeared|vanished), "
        "(disappeared|vanished) suddenly, verblass(t|te|ten), erlosch(|en), verlosch(|en), ging aus, "
        "wurde(|n) (|immer) (schwächer|dunkler), plötzlich (weg|verschwunden), verschwand plötzlich, "
        "(in|into) (|the) (|earth's|earths) shadow, (im|in den) erdschatten",
        False: "disappear(|s|ed|ing), vanish(|es|ed|ing), gone, lost(| sight), set, end(ed|ing), "
        "out of (sight|view), went (over|below) the horizon, no longer (visible|see|seen|be seen), last seen, "
        "verschwand(|en), verschwunden, verschwindet, weg, nicht mehr (zu sehen|sichtbar|sehen)",
    },
    Kind.BRIGHTNESS: {
        MAGNITUDES["very bright"]: "brilliant(|ly), dazzling, blinding, intense, brightest, "
        f"(gleißend|grell|hellst|superhell){_ENDING}",
        MAGNITUDES["bright"]: f"bright(|ly), hell{_ENDING}",
        MAGNITUDES["faint"]: f"faint(|ly), dim(|ly), (barely|hardly) visible, (schwach|lichtschwach){_ENDING}, "
        "kaum (sichtbar|zu sehen)",
    },
    # How many magnitudes fainter than what follows.
    Kind.COMPARISON: {
        -1.0: "(brighter|bigger|larger) than, outsh(one|ining), (heller|größer) (als|wie)",
        0.0: "(|as) (bright|big) as, (|same) (brightness|size) (as|of), (|so|genauso|ähnlich) hell wie",
        1.5: "(fainter|dimmer|less bright|smaller) than, (schwächer|dunkler|weniger hell) als",
    },
    Kind.LIGHT: {
        False: "light, star, star like, starlike, dot, point, object, thing, orb, satellite, spot, ball, sphere, "
        "speck, licht, stern, punkt, lichtpunkt, objekt, satellit, ding",
        True: "lights, stars, dots, points, objects, things, orbs, satellites, spots, balls, spheres, specks, "
        "of them, lichter(|n), sterne(|n), (|licht)punkte(|n), objekte(|n), satelliten, stück",
    },
    Kind.TOP: {
        True: "top, highest(| point), peak(|ed), culminat(ed|ing|ion), top of (the|its) (pass|arc|path), "
        "höchste(|n|r) (punkt|stand), am höchsten, kulmination",
    },
}
_FOLDED = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss", "’": "'", "‘": "'", "´": "'", "`": "'"})
_CHOICE = re.compile(r"\(([^)]*)\)")


def folded(word: str) -> str:
    """A word as the lexicon keeps it."""
    return word.lower().translate(_FOLDED)


def spelled_out(phrases: str) -> Iterator[str]:
    """Every phrase of a list, with each of its choices."""
    for phrase in phrases.split(", "):
        for parts in product(*(part.split("|") for part in _CHOICE.split(phrase))):
            yield " ".join("".join(parts).split())


@cache
def phrases() -> dict[str, tuple[Kind, Any]]:
    """The kind and value of each phrase, by its folded words. Of two entries for a phrase, the later holds."""
    known: dict[str, tuple[Kind, Any]] = {}
    known |= {folded(spelling): (Kind.LANDMARK, name) for spelling, name in landmark_spellings().items()}
    known |= {folded(word): (Kind.NUMBER, number) for word, number in NUMBER_WORDS.items()}
    for kind, listed in _PLAIN.items():
        known |= dict.fromkeys(spelled_out(folded(listed)), (kind, None))
    for kind, by_value in _WITH_VALUES.items():
        for value, listed in by_value.items():
            known |= dict.fromkeys(spelled_out(folded(listed)), (kind, value))
    return known
