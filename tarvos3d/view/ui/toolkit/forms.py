"""Fields that keep what was typed, and the strip that shows what is running and what went wrong."""

from collections.abc import Callable, Collection, Mapping
from typing import Any, TypeVar

from imgui_bundle import imgui

from tarvos3d.base.errors import InputError, InputErrors
from tarvos3d.base.language import tr
from tarvos3d.session.jobs import Jobs
from tarvos3d.view.palette import ERROR, QUIET
from tarvos3d.view.ui.reading_fields import in_window_words
from tarvos3d.view.ui.toolkit.theme import packed
from tarvos3d.view.ui.toolkit.widgets import LABEL_WIDTH, REST, SMALL_FONT, button, font, link, plate, say

Value = TypeVar("Value")
_PARAGRAPH_LINES = 3
_STOP_WIDTH, _FIELD_ROUNDING = 64, 5


class Form:
    """A field that has caused an error gets a red frame. The message is in the strip, so that nothing moves."""

    def __init__(self, name: str, jobs: Jobs) -> None:
        self.name, self.values, self._jobs = name, dict[str, str](), jobs

    def text(self, field: str, label: str, hint: str = "") -> bool:
        """True when Enter is pressed in it."""
        self._label(label)
        _, self.values[field] = imgui.input_text_with_hint(f"##{self.name} {field}", hint, self.values.get(field, ""))
        self._mark(field)
        return imgui.is_item_deactivated() and imgui.is_key_pressed(imgui.Key.enter)

    def paragraph(self, field: str, hint: str) -> bool:
        """A few lines that wrap. True when Enter is pressed in it."""
        flags = imgui.InputTextFlags_.word_wrap | imgui.InputTextFlags_.ctrl_enter_for_new_line
        padding, height = imgui.get_style().frame_padding, _PARAGRAPH_LINES * imgui.get_text_line_height()
        size = REST, height + 2 * padding.y
        _, self.values[field] = imgui.input_text_multiline(
            f"##{self.name} {field}", self.values.get(field, ""), size, flags
        )
        if not self.values[field]:  # this kind of field has no hint of its own
            corner, width = imgui.get_item_rect_min() + padding, imgui.get_item_rect_size().x - 2 * padding.x
            colour = imgui.get_color_u32(imgui.Col_.text_disabled)
            imgui.get_window_draw_list().add_text(
                imgui.get_font(), imgui.get_font_size(), corner, colour, hint, None, width
            )
        self._mark(field)
        return imgui.is_item_deactivated() and imgui.is_key_pressed(imgui.Key.enter)

    def choice(self, field: str, label: str, choices: Mapping[str, str]) -> bool:
        """True when it was changed. The first is the default."""
        self._label(label)
        keys = list(choices)
        chosen = keys.index(self.values[field]) if self.values.get(field) in keys else 0
        changed, index = imgui.combo(f"##{self.name} {field}", chosen, [*map(tr, choices.values())])
        self.values[field] = keys[index]
        self._mark(field)
        return changed

    def _label(self, label: str) -> None:
        if label:
            imgui.align_text_to_frame_padding()
            say(label, QUIET, wrap=False)
            imgui.same_line()
            imgui.set_cursor_pos_x(max(imgui.get_cursor_pos_x(), LABEL_WIDTH))  # a long label pushes its field aside
        imgui.set_next_item_width(REST)

    def _mark(self, field: str) -> None:
        if any(error.field == field for error in self.errors):
            corners = imgui.get_item_rect_min(), imgui.get_item_rect_max()
            imgui.get_window_draw_list().add_rect(*corners, packed(ERROR), _FIELD_ROUNDING)

    def fill(self, values: Mapping[str, str]) -> None:
        self.values = dict(values)

    @property
    def errors(self) -> list[InputError]:
        if isinstance(self.error, InputErrors):
            return self.error.each
        return [self.error] if self.error else []

    @property
    def error(self) -> InputError | None:
        return self._jobs.errors.get(self.name)

    def forget_error(self) -> None:
        self._jobs.forget_errors(self.name)

    def status(self, labels: Mapping[str, str] | None = None) -> None:
        """The progress of this form's job, or its errors. `labels` are a dialog's own names for fields."""
        if job := self._jobs.running.get(self.name):
            imgui.progress_bar(-imgui.get_time() if job.share is None else job.share, (-_STOP_WIDTH, 0), job.label)
            imgui.same_line()
            if button(tr("Stop") + f"##{self.name}", width=REST):
                self._jobs.cancel(self.name)
        else:
            for error in self.errors:
                say(in_window_words(str(error), labels), ERROR)

    def read(self, field: str, parse: Callable[[str], Value]) -> Value:
        try:
            if not self.values.get(field, "").strip():
                raise InputError(tr("Fill this in."))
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


def draw_status_strip(jobs: Jobs, problem: str | None, hidden: Collection[str], width: float, bottom: float) -> None:
    """At the foot of the page and over it, however far that is scrolled. `hidden` forms show their own status."""
    running = [name for name in jobs.running if name not in hidden][:1]
    failed = [name for name in jobs.errors if name not in hidden]
    if not (running or failed or problem):
        return
    with plate("status", 0, bottom, width), font(SMALL_FONT):
        if problem:
            say(tr("The logbook is not saved. {problem}", problem=problem), ERROR)
        for name in (*failed, *running):
            Form(name, jobs).status()
        if failed and link(tr("Close") + "###close status"):
            jobs.forget_errors(*failed)
