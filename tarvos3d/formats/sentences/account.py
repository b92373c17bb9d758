"""What has been read of a sighting so far, and where the reader stands in a clause."""

from dataclasses import dataclass, field
from datetime import datetime

from tarvos3d.base.errors import InputError, quoted
from tarvos3d.base.language import to_translate, tr
from tarvos3d.formats.sentences.lexicon import Kind
from tarvos3d.formats.sentences.route import Fields, Route, Stage
from tarvos3d.formats.sentences.tokens import Token, TokenQueue
from tarvos3d.wording.vocabulary import SHORTEST_ROW

LEFT_OUT = (Kind.UNKNOWN, Kind.ASIDE, Kind.QUALITY, Kind.KNOW)
HOW_TO_SAY_A_NUMBER = to_translate("Say what it is, like 40° up, 3 minutes or 20 lights.")
_STAGES_OF_VERBS = {Kind.APPEAR: Stage.APPEARANCE, Kind.VANISH: Stage.DISAPPEARANCE}
_OPEN_SKY_DEG = 60.0  # what disappears this high has faded


class Clause:
    """The last verb and the last preposition say what a place or a number means."""

    def __init__(self, tokens: list[Token], text: str, role: str) -> None:
        self.tokens, self.rest, self.text, self.role = tokens, TokenQueue(tokens), text, role
        self.before: Token | None = None
        self.verb: Kind | None = Kind.MOVE if role == "going" else None
        self.preposition: Token | None = None
        self.way: Stage | None = None  # the origin after "from", and the goal after "to"

    def follows(self, *kinds: Kind) -> bool:
        return self.before is not None and self.before.kind in kinds

    @property
    def word_before(self) -> str:
        return self.before.word if self.before else ""

    @property
    def stage(self) -> Stage:
        """Of a place that is named here."""
        if self.way is not None and self.verb is not Kind.LOOK:
            return self.way
        verb = self.verb
        if verb is None and self.rest and self.rest[-1].word.endswith(("t", "en")):
            verb = self.rest[-1].kind  # German puts a participle last: "im Osten verschwunden"
        return _STAGES_OF_VERBS.get(verb, Stage.PASSAGE) if verb else Stage.PASSAGE

    def end_phrase(self) -> None:
        self.preposition = self.way = None


@dataclass
class Account:
    """All that was said of a sighting but its time. It can take several texts, such as the cells of a row."""

    time: datetime
    route: Route = field(default_factory=Route)
    fields: Fields = field(default_factory=dict)
    said: dict[Kind, Token] = field(default_factory=dict)  # the last token of each kind
    unused: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)  # on what was read, and could have been meant otherwise
    bare_numbers: list[Token] = field(default_factory=list)
    are_several: bool = False

    @property
    def has_moved(self) -> bool:
        return self.route.tells_of_motion or bool(self.said.keys() & {Kind.MOVE, Kind.CROSS, Kind.GOING})

    def leave_out(self, token: Token, clause: Clause) -> None:
        """Words in a row are named together."""
        before = clause.before
        if before and before.kind in LEFT_OUT and self.unused and self.unused[-1].endswith(before.text):
            self.unused[-1] += clause.text[before.end : token.end]
        else:
            self.unused.append(token.text)

    def concluded(self) -> tuple[Fields, list[str]]:
        """The fields of the sighting, and all the words that are not in them."""
        placed, left_out = self.route.fields()
        fields, unused = {**self.fields, **placed}, [*self.unused, *left_out]
        is_placed = "az_deg" in placed or placed.get("alt_deg") == 90
        if len(self.bare_numbers) == 1 and not is_placed:
            number = quoted(self.bare_numbers[0].text)
            raise InputError(
                tr(
                    "{number} lacks a unit. {how_to_say_a_number} Bare numbers are TIME,ALT,AZ.",
                    number=number,
                    how_to_say_a_number=tr(HOW_TO_SAY_A_NUMBER),
                )
            )
        if "heading_deg" in placed and fields.pop("going_deg", None) is not None:
            unused.append(self.said[Kind.GOING].text)
        if self._is_a_row():
            fields["train"] = True
        end = self.route.last(Stage.DISAPPEARANCE)
        if end and end.alt and end.alt.value >= _OPEN_SKY_DEG:
            fields["faded"] = True
        if Kind.STILL in self.said and self.has_moved:  # a satellite that comes head-on seems to hover at first
            unused.append(self.said[Kind.STILL].text)
        elif Kind.STILL in self.said:
            fields["still"] = True
        return fields, unused

    def _is_a_row(self) -> bool:
        count = self.fields.get("lights")
        if Kind.FORMATION in self.said or (count is not None and count < SHORTEST_ROW):
            return False
        return count is not None or Kind.ROW in self.said or (Kind.LINE in self.said and self.are_several)
