"""Small pieces that the panels share."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime, tzinfo
from typing import Any, TypeVar

from imgui_bundle import imgui

from tarvos3d.base.errors import InputError, InputErrors
from tarvos3d.base.text import one_line
from tarvos3d.session.jobs import Jobs
from tarvos3d.view.palette import ERROR, QUIET, TEXT, Colour, faded
from tarvos3d.view.ui.reading_fields import in_window_words
from tarvos3d.view.ui.toolkit.theme import ACCENT, BRIGHT_ACCENT

Value = TypeVar("Value")
_Flags = imgui.WindowFlags_
_DOCKED = (
    _Flags.no_title_bar
    | _Flags.no_resize
    | _Flags.no_move
    | _Flags.no_bring_to_front_on_focus
    | _Flags.no_focus_on_appearing
)
REST = -1  # as a width: what is left of the line
LABEL_WIDTH = 104
_TIGHT = 2
_PARAGRAPH_LINES = 3
_CARD: Colour = (0.5, 0.62, 0.85, 0.08)
_CLEAR: Colour = (0.0, 0.0, 0.0, 0.0)
SMALL_FONT, HEADING_FONT, _TITLE_FONT = 13.5, 17.0, 19.0


@contextmanager
def panel(name: str, x: float, y: float, width: float, height: float, scrolls: bool = False) -> Iterator[None]:
    imgui.set_next_window_pos((x, y))
    imgui.set_next_window_size((width, height))
    imgui.begin(name, None, _DOCKED | (0 if scrolls else _Flags.no_scrollbar | _Flags.no_scroll_with_mouse))
    yield
    imgui.end()


@contextmanager
def floating(name: str, right: float, top: float, padding: tuple[float, float] = (5, 5)) -> Iterator[None]:
    """A small plate in the scene's top right corner, as large as what is on it."""
    imgui.set_next_window_pos((right - 10, top + 10), imgui.Cond_.always, (1, 0))
    imgui.set_next_window_bg_alpha(0.72)
    imgui.push_style_var(imgui.StyleVar_.window_rounding, 6)
    imgui.push_style_var(imgui.StyleVar_.window_padding, padding)
    imgui.begin(name, None, _DOCKED | _Flags.always_auto_resize)
    imgui.pop_style_var(2)
    yield
    imgui.end()


def window_box() -> tuple[float, float, float, float]:
    """Of the panel that is being drawn."""
    (left, top), (width, height) = imgui.get_window_pos(), imgui.get_window_size()
    return left, top, left + width, top + height


@contextmanager
def card_frame(key: object, lit: bool = False) -> Iterator[None]:
    """A box round what belongs together."""
    imgui.push_style_color(imgui.Col_.child_bg, imgui.ImVec4(*(faded(ACCENT, 0.25) if lit else _CARD)))
    imgui.push_style_var(imgui.StyleVar_.child_rounding, 6)
    imgui.push_style_var(imgui.StyleVar_.window_padding, (10, 8))
    imgui.begin_child(
        f"card {key}", (0, 0), imgui.ChildFlags_.auto_resize_y | imgui.ChildFlags_.always_use_window_padding
    )
    imgui.pop_style_var(2)
    imgui.pop_style_color()
    yield
    imgui.end_child()


@contextmanager
def font(size: float) -> Iterator[None]:
    imgui.push_font(None, size)
    yield
    imgui.pop_font()


@contextmanager
def dialog(title: str, width: float, height: float) -> Iterator[bool]:
    """A dialog in the middle and in front. Yields False once the user has closed it."""
    screen = imgui.get_io().display_size
    imgui.set_next_window_pos((screen.x / 2, screen.y / 2), imgui.Cond_.always, (0.5, 0.5))
    imgui.set_next_window_size((min(width, screen.x - 40), min(height, screen.y - 40)))
    imgui.set_next_window_bg_alpha(1.0)
    imgui.push_style_var(imgui.StyleVar_.window_border_size, 1)
    imgui.push_style_var(imgui.StyleVar_.window_rounding, 6)
    _, is_open = imgui.begin(title, True, _Flags.no_collapse | _Flags.no_resize | _Flags.no_move)
    imgui.pop_style_var(2)
    yield bool(is_open) and not imgui.is_key_pressed(imgui.Key.escape)
    imgui.end()


def say(text: str, colour: Colour = TEXT, wrap: bool = True) -> None:
    """Text exactly as it is: a name with % or ## in it means nothing to ImGui here."""
    imgui.push_style_color(imgui.Col_.text, imgui.ImVec4(*colour))
    imgui.push_text_wrap_pos(0 if wrap else -1)
    imgui.text_unformatted(one_line(text))
    imgui.pop_text_wrap_pos()
    imgui.pop_style_color()


def title(text: str) -> None:
    with font(_TITLE_FONT):
        say(text)


def details(label: str) -> bool:
    """A heading that opens on a click. True while it is open."""
    return imgui.tree_node_ex(label, imgui.TreeNodeFlags_.no_tree_push_on_open)


def button(label: str, tip: str = "", lit: bool = False, width: float = 0) -> bool:
    if lit:
        imgui.push_style_color(imgui.Col_.button, imgui.ImVec4(*ACCENT))
        imgui.push_style_color(imgui.Col_.button_hovered, imgui.ImVec4(*BRIGHT_ACCENT))
    pressed = imgui.button(label, (width, 0))
    if lit:
        imgui.pop_style_color(2)
    if tip:
        imgui.set_item_tooltip(tip)
    return pressed


def quiet_button(label: str, tip: str = "", lit: bool = False, small: bool = False) -> bool:
    """One without a plate until the pointer is on it."""
    imgui.push_style_color(imgui.Col_.button, imgui.ImVec4(*_CLEAR))
    imgui.push_style_var(imgui.StyleVar_.frame_padding, (4, 0) if small else imgui.get_style().frame_padding)
    pressed = button(label, tip, lit)
    imgui.pop_style_var()
    imgui.pop_style_color()
    return pressed


def buttons_in_a_row(labels: Sequence[str]) -> str | None:
    """Buttons of equal width, across the page. Returns the one that was pressed."""
    width = (imgui.get_content_region_avail().x - _TIGHT * (len(labels) - 1)) / len(labels)
    imgui.push_style_var(imgui.StyleVar_.frame_padding, (0, imgui.get_style().frame_padding.y))
    pressed = None
    for index, label in enumerate(labels):
        if index:
            imgui.same_line(0, _TIGHT)
        if button(label, width=width):
            pressed = label
    imgui.pop_style_var()
    return pressed


def two_line_row(key: object, text: str, below: str, selected: bool = False) -> bool:
    """An entry of a list, with a second line in small print."""
    x, y = imgui.get_cursor_pos()
    width = imgui.get_content_region_avail().x
    height = imgui.calc_text_size(text, wrap_width=width).y
    with font(SMALL_FONT):
        height_below = imgui.calc_text_size(below, wrap_width=width).y if below else 0
    clicked, _ = imgui.selectable(f"##row {key}", selected, 0, (0, height + 1 + height_below))
    imgui.set_cursor_pos((x, y))
    say(text)
    if below:
        imgui.set_cursor_pos((x, y + height + 1))
        with font(SMALL_FONT):
            say(below, QUIET)
    return clicked


def row(key: object, text: str, selected: bool = False, colour: Colour = TEXT) -> bool:
    """A line of a list, with a user's text in it."""
    clicked, _ = imgui.selectable(f"##row {key}", selected, imgui.SelectableFlags_.span_all_columns)
    imgui.same_line(0, 0)
    say(text, colour, wrap=False)
    return clicked


def rows_in_view(count: int) -> Iterator[int]:
    """The lines of a list that are not scrolled away."""
    clipper = imgui.ListClipper()
    clipper.begin(count)
    while clipper.step():
        yield from range(clipper.display_start, clipper.display_end)


def shown_time(time: datetime, zone: tzinfo) -> str:
    return time.astimezone(zone).replace(tzinfo=None).isoformat(" ", "seconds")


class Form:
    """Fields that keep what was typed, and show an error below the field that caused it."""

    def __init__(self, name: str, jobs: Jobs) -> None:
        self.name, self.values, self._jobs = name, dict[str, str](), jobs
        self._drawn: set[str | None] = set()

    def text(self, field: str, label: str, hint: str = "") -> bool:
        """True when Enter is pressed in it."""
        self._label(label)
        _, self.values[field] = imgui.input_text_with_hint(f"##{self.name} {field}", hint, self.values.get(field, ""))
        entered = imgui.is_item_deactivated() and imgui.is_key_pressed(imgui.Key.enter)
        self._error_of(field)
        return entered

    def paragraph(self, field: str, hint: str) -> bool:
        """A few lines that wrap. True when Enter is pressed in it."""
        flags = imgui.InputTextFlags_.word_wrap | imgui.InputTextFlags_.ctrl_enter_for_new_line
        padding, height = imgui.get_style().frame_padding, _PARAGRAPH_LINES * imgui.get_text_line_height()
        size = REST, height + 2 * padding.y
        _, self.values[field] = imgui.input_text_multiline(
            f"##{self.name} {field}", self.values.get(field, ""), size, flags
        )
        entered = imgui.is_item_deactivated() and imgui.is_key_pressed(imgui.Key.enter)
        if not self.values[field]:  # this kind of field has no hint of its own
            corner, width = imgui.get_item_rect_min() + padding, imgui.get_item_rect_size().x - 2 * padding.x
            colour = imgui.get_color_u32(imgui.Col_.text_disabled)
            imgui.get_window_draw_list().add_text(
                imgui.get_font(), imgui.get_font_size(), corner, colour, hint, None, width
            )
        self._error_of(field)
        return entered

    def forget_error(self) -> None:
        self._jobs.errors.pop(self.name, None)

    def choice(self, field: str, label: str, choices: Mapping[str, str]) -> bool:
        """True when it was changed. The first is the default."""
        self._label(label)
        keys = list(choices)
        changed, index = imgui.combo(
            f"##{self.name} {field}", keys.index(self.values.get(field, keys[0])), [*choices.values()]
        )
        self.values[field] = keys[index]
        self._error_of(field)
        return changed

    def _label(self, label: str) -> None:
        if label:
            imgui.align_text_to_frame_padding()
            say(label, QUIET, wrap=False)
            imgui.same_line(LABEL_WIDTH)
        imgui.set_next_item_width(REST)

    def _error_of(self, field: str) -> None:
        self._drawn.add(field)
        for error in self.errors:
            if error.field == field:
                say(in_window_words(str(error)), ERROR)

    @property
    def errors(self) -> list[InputError]:
        if isinstance(self.error, InputErrors):
            return self.error.each
        return [self.error] if self.error else []

    @property
    def error(self) -> InputError | None:
        return self._jobs.errors.get(self.name)

    def status(self) -> None:
        """The progress of this form's job, or an error that belongs to none of its fields."""
        if job := self._jobs.running.get(self.name):
            imgui.progress_bar(-imgui.get_time() if job.share is None else job.share, (-64, 0), job.label)
            imgui.same_line()
            if button(f"Stop##{self.name}", width=REST):
                self._jobs.cancel(self.name)
        else:
            for error in self.errors:
                if error.field not in self._drawn:
                    say(in_window_words(str(error)), ERROR)

    def read(self, field: str, parse: Callable[[str], Value]) -> Value:
        try:
            if not self.values.get(field, "").strip():
                raise InputError("Fill this in.")
            return parse(self.values[field])
        except InputError as error:
            raise InputError(str(error), field) from None

    def read_optional(self, field: str, parse: Callable[[str], Value]) -> Value | None:
        return self.read(field, parse) if self.values.get(field, "").strip() else None

    def read_all(self, readers: Mapping[str, Callable[[str], Any]]) -> list[Any]:
        """Each field's value, None where it is empty, or else the errors of all of them."""
        values, errors = [], []
        for field, parse in readers.items():
            try:
                values.append(self.read_optional(field, parse))
            except InputError as error:
                errors.append(error)
        if errors:
            raise InputErrors(errors)
        return values

    def submit(self, action: Callable[[], object]) -> bool:
        return self._jobs.attempt(self.name, action)
