"""How it works: the words beside each step of the lesson."""

from collections.abc import Callable

from imgui_bundle import imgui

from tarvos3d.base.language import tr
from tarvos3d.session.lesson import Lesson, Step
from tarvos3d.session.session import Session
from tarvos3d.sky.site import compass_text
from tarvos3d.view.palette import QUIET, SATELLITE
from tarvos3d.view.ui.toolkit.widgets import HEADING_FONT, REST, button, font, say, title

_BUTTON_WIDTH = 96


def _words(lesson: Lesson) -> tuple[str, str]:
    """A heading, and what is to be seen."""
    true_way, other_way = (tr("north"), tr("south")) if lesson.is_northbound else (tr("south"), tr("north"))
    return {
        Step.SIGHT: (
            tr("The line of sight"),
            tr(
                "It was seen {alt_deg:.0f}° up in the {compass}. That gives a line from where you stood. The eye "
                "cannot tell how far along it the satellite was.",
                alt_deg=lesson.alt_deg,
                compass=compass_text(lesson.az_deg),
            ),
        ),
        Step.SPHERE: (
            tr("The line meets a sphere"),
            tr(
                "At {height_km:,.0f} km above the ground, it is somewhere on a sphere round the Earth. The line cuts "
                "that sphere in one point: there it was.",
                height_km=lesson.height_km,
            ),
        ),
        Step.AXIS: (
            tr("The axis swings until it fits"),
            tr(
                "An orbit is a circle round an axis. This one leans {inclination_deg:.0f}° from the Earth's own, but "
                "which way? It is swung round the pole until it stands at a right angle to the satellite. Then the "
                "circle goes through the point.",
                inclination_deg=lesson.inclination_deg,
            ),
        ),
        Step.SECOND_AXIS: (
            tr("Two orbits fit"),
            tr(
                "Swung the other way, it fits once more. On the blue orbit the satellite heads {true_way}, on the "
                "violet one {other_way}. The way it flew across the sky decides.",
                true_way=true_way,
                other_way=other_way,
            ),
        ),
        Step.TURNING: (
            tr("The Earth turns beneath them"),
            tr(
                "The height sets the pace: once round in {minutes:.0f} minutes. The circle stays put while the "
                "Earth turns. Whenever it carries you under the circle as the satellite comes by, there is a pass.",
                minutes=lesson.period_s / 60,
            ),
        ),
        Step.FAN: (
            tr("Without the height, many orbits fit"),
            tr(
                "If nobody tells you the height, every point on the line of sight has its own orbit: the pink ones. "
                "Each goes round at its own pace, so tomorrow it could be anywhere along it."
            ),
        ),
        Step.SECOND_SIGHTING: (
            tr("A second sighting counts the laps"),
            tr(
                "Suppose you see it again the next evening. In between it has made a whole number of laps, and only "
                "a few heights allow that. The fan closes."
            ),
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
        title(tr("How it works"))
        if button(tr("‹ Back"), width=_BUTTON_WIDTH):
            lesson.go_to(Step(max(lesson.step - 1, Step.SIGHT)))
        imgui.same_line()
        is_last = lesson.step is max(Step)
        if button(tr("Next ›"), lit=not is_last, width=_BUTTON_WIDTH) and not is_last:
            lesson.go_to(Step(lesson.step + 1))
        imgui.same_line()
        if button(tr("Done"), lit=is_last, width=REST):
            self._leave()
        heading, text = _words(lesson)
        imgui.spacing()
        with font(HEADING_FONT):
            say(f"{lesson.step + 1}.  {heading}", SATELLITE)
            say(text)
            if lesson.step in (Step.AXIS, Step.SECOND_AXIS):
                say(tr("The angle is now {angle_deg:.0f}°.", angle_deg=lesson.angle_deg), SATELLITE)
        if lesson.step is Step.SPHERE and not lesson.height_is_known:
            say(tr("This height is only the likeliest for your sightings."), QUIET)
        if lesson.step is Step.TURNING:
            say(tr("The real prediction goes further: the Earth's bulge turns the circle by degrees a day."), QUIET)
