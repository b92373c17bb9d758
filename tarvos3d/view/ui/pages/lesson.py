"""How it works: the words beside each step of the lesson."""

from collections.abc import Callable

from imgui_bundle import imgui

from tarvos3d.session.lesson import Lesson, Step
from tarvos3d.session.session import Session
from tarvos3d.sky.site import compass
from tarvos3d.view.palette import QUIET, SATELLITE
from tarvos3d.view.ui.toolkit.widgets import HEADING_FONT, REST, button, font, say, title

_BUTTON_WIDTH = 96


def _words(lesson: Lesson) -> tuple[str, str]:
    """A heading, and what is to be seen."""
    true_way, other_way = ("north", "south") if lesson.is_northbound else ("south", "north")
    return {
        Step.SIGHT: (
            "The line of sight",
            f"It was seen {lesson.alt_deg:.0f}° up in the {compass(lesson.az_deg)}. That gives a line from where you "
            "stood. The eye cannot tell how far along it the satellite was.",
        ),
        Step.SPHERE: (
            "The line meets a sphere",
            f"At {lesson.height_km:,.0f} km above the ground, it is somewhere on a sphere round the Earth. The line "
            "cuts that sphere in one point: there it was.",
        ),
        Step.AXIS: (
            "The axis swings until it fits",
            f"An orbit is a circle round an axis. This one leans {lesson.inclination_deg:.0f}° from the Earth's own, "
            "but which way? It is swung round the pole until it stands at a right angle to the satellite. Then the "
            "circle goes through the point.",
        ),
        Step.SECOND_AXIS: (
            "Two orbits fit",
            f"Swung the other way, it fits once more. On the blue orbit the satellite heads {true_way}, on the violet "
            f"one {other_way}. The way it flew across the sky decides.",
        ),
        Step.TURNING: (
            "The Earth turns beneath them",
            f"The height sets the pace: once round in {lesson.period_s / 60:.0f} minutes. The circle stays put while "
            "the Earth turns. Whenever it carries you under the circle as the satellite comes by, there is a pass.",
        ),
        Step.FAN: (
            "Without the height, many orbits fit",
            "If nobody tells you the height, every point on the line of sight has its own orbit: the pink ones. Each "
            "goes round at its own pace, so tomorrow it could be anywhere along it.",
        ),
        Step.SECOND_SIGHTING: (
            "A second sighting counts the laps",
            "Suppose you see it again the next evening. In between it has made a whole number of laps, and only a "
            "few heights allow that. The fan closes.",
        ),
    }[lesson.step]


class LessonPage:
    def __init__(self, session: Session, leave: Callable[[], None]) -> None:
        self._session, self._leave = session, leave

    def draw(self) -> None:
        lesson = self._session.lessons.current
        if lesson is None:
            self._leave()
            return
        title("How it works")
        if button("‹ Back", width=_BUTTON_WIDTH):
            lesson.go_to(Step(max(lesson.step - 1, Step.SIGHT)))
        imgui.same_line()
        is_last = lesson.step is max(Step)
        if button("Next ›", lit=not is_last, width=_BUTTON_WIDTH) and not is_last:
            lesson.go_to(Step(lesson.step + 1))
        imgui.same_line()
        if button("Done", lit=is_last, width=REST):
            self._leave()
        heading, text = _words(lesson)
        imgui.spacing()
        with font(HEADING_FONT):
            say(f"{lesson.step + 1}.  {heading}", SATELLITE)
            say(text)
            if lesson.step in (Step.AXIS, Step.SECOND_AXIS):
                say(f"The angle is now {lesson.angle_deg:.0f}°.", SATELLITE)
        if lesson.step is Step.SPHERE and not lesson.height_is_known:
            say("This height is only the likeliest for your sightings.", QUIET)
        if lesson.step is Step.TURNING:
            say("The real prediction goes further: the Earth's bulge turns the circle by degrees a day.", QUIET)
