"""Simulated time."""

from dataclasses import dataclass

from tarvos3d.sky.time import DAY_S, EARLIEST_S, LATEST_S

FIRST_S, LAST_S = EARLIEST_S + DAY_S, LATEST_S - DAY_S  # with room for the arrays around the clock
TOP_SPEED = 360_000.0
_FORWARD = (1.0, 10.0, 100.0, 1_000.0, 10_000.0, 100_000.0, TOP_SPEED)
_SPEEDS = (*(-speed for speed in reversed(_FORWARD)), *_FORWARD)


@dataclass
class Clock:
    time_s: float
    speed: float = 1.0
    paused: bool = False

    def is_faster_than(self, speed: float) -> bool:
        """Whether the clock runs faster than this, in either direction."""
        return not self.paused and abs(self.speed) > speed

    def advance(self, real_s: float) -> None:
        if not self.paused:
            self.jump(self.time_s + real_s * self.speed)

    def jump(self, time_s: float) -> None:
        self.time_s = min(max(time_s, FIRST_S), LAST_S)

    def pause(self, paused: bool = True) -> None:
        self.paused = paused

    def run_at(self, speed: float) -> None:
        self.speed, self.paused = min(max(speed, -TOP_SPEED), TOP_SPEED), False

    def faster(self) -> None:
        self.run_at(next((speed for speed in _SPEEDS if speed > self.speed), TOP_SPEED))

    def slower(self) -> None:
        """Below real time comes reverse."""
        self.run_at(next((speed for speed in reversed(_SPEEDS) if speed < self.speed), -TOP_SPEED))
