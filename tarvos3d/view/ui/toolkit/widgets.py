"""Small pieces that the panels share."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime, tzinfo

from imgui_bundle import imgui

from tarvos3d.base.language import tr
from tarvos3d.base.text import one_line
from tarvos3d.view.palette import QUIET, SATELLITE, TEXT, VISIBLE, Colour, faded
from tarvos3d.view.ui.toolkit.theme import ACCENT, BRIGHT_ACCENT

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
_CARD: Colour = (0.5, 0.62, 0.85, 0.08)
_CLEAR: Colour = (0.0, 0.0, 0.0, 0.0)
SMALL_FONT, HEADING_FONT, LEAD_FONT = 13.5, 17.0, 22.0
_MAIN_BUTTON_HEIGHT = 34
_ROW_HEIGHT, _LEAD_WIDTH, _LIST_MARGIN = 38, 50, 4
_STRIP: Colour = (0.1, 0.13, 0.2, 1.0)


@contextmanager
def panel(name: str, x: float, y: float, width: float, height: float, scrolls: bool = False) -> Iterator[None]:
    imgui.set_next_window_pos((x, y))
    imgui.set_next_window_size((width, height))
    if scrolls:  # the bar then lies in the margin, and its coming moves nothing
        imgui.set_next_window_content_size((width - 2 * imgui.get_style().window_padding.x, 0))
    imgui.begin(name, None, _DOCKED | (0 if scrolls else _Flags.no_scrollbar | _Flags.no_scroll_with_mouse))
    yield
    imgui.end()


@contextmanager
def floating(
    name: str, right: float, top: float, padding: tuple[float, float] = (5, 5), width: float = 0
) -> Iterator[None]:
    """A small plate at the scene's right edge, as large as what is on it."""
    imgui.set_next_window_size((width, 0))
    imgui.set_next_window_pos((right - 10, top + 10), imgui.Cond_.always, (1, 0))
    imgui.set_next_window_bg_alpha(0.86 if width else 0.72)
    imgui.push_style_var(imgui.StyleVar_.window_rounding, 6)
    imgui.push_style_var(imgui.StyleVar_.window_padding, padding)
    imgui.begin(name, None, _DOCKED | _Flags.always_auto_resize)
    imgui.pop_style_var(2)
    yield
    imgui.end()


@contextmanager
def plate(name: str, left: float, bottom: float, width: float) -> Iterator[None]:
    """A strip that grows upwards, in front of the panel that it lies on."""
    imgui.set_next_window_pos((left, bottom), imgui.Cond_.always, (0, 1))
    imgui.set_next_window_size((width, 0))
    imgui.push_style_color(imgui.Col_.window_bg, imgui.ImVec4(*_STRIP))
    imgui.begin(name, None, (_DOCKED ^ _Flags.no_bring_to_front_on_focus) | _Flags.always_auto_resize)
    imgui.pop_style_color()
    yield
    imgui.end()


@contextmanager
def lines_of_room(name: str, lines: int) -> Iterator[None]:
    """Room of a fixed height for a text that changes, so that what follows stays where it is. More scrolls."""
    imgui.begin_child(name, (0, lines * imgui.get_text_line_height() + _TIGHT))
    imgui.push_style_var(imgui.StyleVar_.item_spacing, (0, 0))
    yield
    imgui.pop_style_var()
    imgui.end_child()


def window_box() -> tuple[float, float, float, float]:
    """Of the panel that is being drawn."""
    (left, top), (width, height) = imgui.get_window_pos(), imgui.get_window_size()
    return left, top, left + width, top + height


@contextmanager
def card_frame(key: object, lit: bool = False) -> Iterator[None]:
    """A box round what belongs together."""
    imgui.push_style_color(imgui.Col_.child_bg, imgui.ImVec4(*(faded(ACCENT, 0.25) if lit else _CARD)))
    imgui.push_style_var(imgui.StyleVar_.child_rounding, 6)
    imgui.push_style_var(imgui.StyleVar_.window_padding, (10, 10))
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
    with font(LEAD_FONT):
        say(text, wrap=False)


def section(text: str) -> None:
    imgui.dummy((0, _TIGHT))
    with font(SMALL_FONT):
        say(text, QUIET)


def note(text: str, lines: int, colour: Colour = QUIET) -> None:
    """Small print that takes the same room whatever it says."""
    with font(SMALL_FONT):
        x, y = imgui.get_cursor_pos()
        say(text, colour)
        imgui.set_cursor_pos((x, y))
        imgui.dummy((0, max(lines * imgui.get_text_line_height(), imgui.get_item_rect_size().y)))


def at_the_right(*labels: str) -> None:
    """Goes on at the right end of the line, with room for these texts."""
    needed = sum(imgui.calc_text_size(label).x for label in labels) + imgui.get_style().item_spacing.x * (
        len(labels) - 1
    )
    imgui.same_line()
    imgui.set_cursor_pos_x(imgui.get_cursor_pos_x() + max(imgui.get_content_region_avail().x - needed, 0))


def details(label: str) -> bool:
    """A heading that opens on a click. True while it is open."""
    return imgui.tree_node_ex(label, imgui.TreeNodeFlags_.no_tree_push_on_open)


def button(label: str, tip: str = "", lit: bool = False, width: float = 0, height: float = 0) -> bool:
    if lit:
        imgui.push_style_color(imgui.Col_.button, imgui.ImVec4(*ACCENT))
        imgui.push_style_color(imgui.Col_.button_hovered, imgui.ImVec4(*BRIGHT_ACCENT))
    pressed = imgui.button(label, (width, height))
    if lit:
        imgui.pop_style_color(2)
    # Once it has been pressed, its tip would only lie over what it has opened, such as a QR code.
    if tip and imgui.get_item_id() != imgui.get_current_context().last_active_id:
        imgui.set_item_tooltip(tip)
    return pressed


def main_button(label: str, tip: str = "", enabled: bool = True, width: float = REST) -> bool:
    """The one thing to do next."""
    imgui.begin_disabled(not enabled)
    with font(HEADING_FONT):
        pressed = button(label, tip, lit=True, width=width, height=_MAIN_BUTTON_HEIGHT)
    imgui.end_disabled()
    return pressed


def link(label: str, tip: str = "", enabled: bool = True) -> bool:
    """A button that looks like a word, for what is seldom wanted."""
    imgui.begin_disabled(not enabled)
    imgui.push_style_color(imgui.Col_.text, imgui.ImVec4(*(SATELLITE if enabled else QUIET)))
    imgui.push_style_var(imgui.StyleVar_.frame_padding, (0, 0))
    pressed = quiet_button(label, tip if enabled else "")
    imgui.pop_style_var()
    imgui.pop_style_color()
    imgui.end_disabled()
    return pressed


def quiet_button(label: str, tip: str = "", lit: bool = False) -> bool:
    """One without a plate until the pointer is on it."""
    imgui.push_style_color(imgui.Col_.button, imgui.ImVec4(*_CLEAR))
    pressed = button(label, tip, lit)
    imgui.pop_style_color()
    return pressed


def buttons_in_a_row(labels: Sequence[str], lit: str = "") -> str | None:
    """Buttons of equal width, across the page. Returns the one that was pressed, in English as it was given."""
    width = (imgui.get_content_region_avail().x - _TIGHT * (len(labels) - 1)) / len(labels)
    imgui.push_style_var(imgui.StyleVar_.frame_padding, (0, imgui.get_style().frame_padding.y))
    pressed = None
    for index, label in enumerate(labels):
        if index:
            imgui.same_line(0, _TIGHT)
        words, mark, key = label.partition("###")
        if button(tr(words) + mark + key, lit=label == lit, width=width):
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


def list_row(
    key: object, text: str, below: str, aside: str = "", selected: bool = False, lead: str = "", tip: str = ""
) -> bool:
    """An entry of a long list, whose rows are all of one height. `lead` stands before it, and `aside` at the right."""
    (x, y), width = imgui.get_cursor_pos(), imgui.get_content_region_avail().x
    clicked, _ = imgui.selectable(f"##row {key}", selected, 0, (0, _ROW_HEIGHT))
    if tip:
        imgui.set_item_tooltip(tip)
    left = x + _LIST_MARGIN + (max(_LEAD_WIDTH, imgui.calc_text_size(lead).x + _LIST_MARGIN) if lead else 0)
    for words, at_x, colour in ((lead, x + _LIST_MARGIN, VISIBLE), (text, left, TEXT)):
        imgui.set_cursor_pos((at_x, y + _TIGHT))
        say(words, colour, wrap=False)
    with font(SMALL_FONT):
        imgui.set_cursor_pos((x + width - imgui.calc_text_size(aside).x - _LIST_MARGIN, y + _LIST_MARGIN))
        say(aside, QUIET, wrap=False)
        imgui.set_cursor_pos((left, y + _ROW_HEIGHT - imgui.get_text_line_height() - _TIGHT))
        say(below, QUIET, wrap=False)
    imgui.set_cursor_pos((x, y))
    imgui.dummy((0, _ROW_HEIGHT))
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
