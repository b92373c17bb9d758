"""The OBJ models of the satellites, in metres: x forward, y to starboard, z towards the Earth.

A wing is a model of its own, which faces the Sun with z. A vertex has a colour, and its texture coordinates say how
glossy the surface is and how much light shines through it. The ISS, Tiangong and Hubble have their true sizes to a
metre or so.
"""

from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike


class Finish(NamedTuple):
    colour: tuple[float, float, float]
    gloss: float = 0.0
    translucency: float = 0.0


WHITE = Finish((0.9, 0.9, 0.88), 0.05)
CLOTH = Finish((0.84, 0.8, 0.7))
METAL = Finish((0.72, 0.74, 0.77), 0.55)
FOIL = Finish((0.52, 0.55, 0.6), 0.7)
GREY = Finish((0.46, 0.47, 0.5), 0.25)
DARK = Finish((0.15, 0.16, 0.18), 0.2)
GOLD = Finish((0.85, 0.62, 0.2), 0.8)
AMBER_CELLS = (Finish((0.5, 0.29, 0.11), 0.7, 0.7), Finish((0.45, 0.255, 0.1), 0.62, 0.62))
BLUE_CELLS = (Finish((0.1, 0.17, 0.4), 0.9, 0.1), Finish((0.08, 0.13, 0.33), 0.8, 0.1))
RADIATOR = (Finish((0.93, 0.94, 0.95), 0.1, 0.12), Finish((0.84, 0.86, 0.89), 0.1, 0.12))
X, Y, Z = np.eye(3)
_ROUND_SIDES = 14
_SEAM = 0.05  # the share of a panel that is the gap to the next


class Mesh:
    def __init__(self) -> None:
        self._faces: list[tuple[np.ndarray, np.ndarray, Finish]] = []

    def face(self, corners: ArrayLike, normals: ArrayLike, finish: Finish) -> None:
        self._faces.append((np.array(corners, float), np.broadcast_to(normals, np.shape(corners)), finish))

    def plate(self, centre: ArrayLike, along: np.ndarray, across: np.ndarray, finish: Finish) -> None:
        """A rectangle with these two sides, seen only from where their cross product points."""
        corners = [centre + (a * along + b * across) / 2 for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
        self.face(corners, _unit(np.cross(along, across)), finish)

    def panels(self, start: ArrayLike, along: np.ndarray, across: np.ndarray, count: int, finishes: tuple) -> None:
        """A row of plates, each with a front and a back."""
        for index in range(count):
            centre = start + along * (index + 0.5) / count
            for side in (across, -across):
                self.plate(centre, along / count * (1 - _SEAM), side, finishes[index % len(finishes)])

    def box(self, centre: ArrayLike, size: ArrayLike, finish: Finish) -> None:
        sides = np.diag(size).astype(float)
        for axis in range(3):
            for sign in (1, -1):
                self.plate(centre + sign * sides[axis] / 2, sign * sides[axis - 2], sides[axis - 1], finish)

    def turned(
        self, start: ArrayLike, axis: np.ndarray, outline: list, finish: Finish, sides: int = _ROUND_SIDES
    ) -> None:
        """As on a lathe. The outline is pairs of a distance along the axis and a radius."""
        first = _unit(np.cross(axis, X if abs(axis[0]) < 0.9 else Y))
        angles = np.linspace(0, 2 * np.pi, sides + 1)[:, None]
        spokes = np.cos(angles) * first + np.sin(angles) * np.cross(axis, first)
        for (near, near_radius), (far, far_radius) in pairwise(outline):
            for a, b in pairwise(spokes):
                rim = [(near, near_radius, a), (near, near_radius, b), (far, far_radius, b), (far, far_radius, a)]
                corners = [start + axis * distance + radius * spoke for distance, radius, spoke in rim]
                normals = [_unit(spoke * (far - near) + axis * (near_radius - far_radius)) for _, _, spoke in rim]
                self.face(corners, normals, finish)

    def rod(self, start: ArrayLike, end: ArrayLike, radius: float, finish: Finish) -> None:
        way = np.subtract(end, start)
        self.turned(start, _unit(way), [(0, radius), (np.linalg.norm(way), radius)], finish, sides=3)

    def module(self, start: ArrayLike, axis: np.ndarray, length: float, radius: float, finish: Finish) -> None:
        """A can with a cone at each end, and a dark band where its shields meet."""
        cone, hatch = 0.3 * radius, 0.45 * radius
        outline = [(0, 0), (0, hatch), (cone, radius), (length - cone, radius), (length, hatch), (length, 0)]
        self.turned(start, axis, outline, finish)
        for distance in np.linspace(cone, length - cone, max(round(length / 2.5), 1) + 1)[1:-1]:
            self.turned(start, axis, [(distance - 0.07, radius + 0.04), (distance + 0.07, radius + 0.04)], GREY)

    def truss(self, from_y: float, to_y: float, side: float) -> None:
        """A square lattice along y, with equipment in its bays."""
        corners = [side / 2 * (a * X + b * Z) for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
        frames = np.linspace(from_y, to_y, round(abs(to_y - from_y) / side) + 1)
        for corner, neighbour in zip(corners, [*corners[1:], corners[0]], strict=True):
            self.rod(corner + from_y * Y, corner + to_y * Y, 0.2, METAL)
            for y in frames:
                self.rod(corner + y * Y, neighbour + y * Y, 0.14, METAL)
            for y, next_y in pairwise(frames):
                self.rod(corner + y * Y, neighbour + next_y * Y, 0.12, METAL)
        for bay, (y, next_y) in enumerate(pairwise(frames)):
            finish = (WHITE, GREY, CLOTH)[bay % 3]
            self.box((y + next_y) / 2 * Y, (0.66 * side, 0.8 * abs(next_y - y), 0.66 * side), finish)

    def text(self, name: str) -> str:
        tables: dict[str, dict[str, int]] = {"v": {}, "vt": {}, "vn": {}}

        def number(kind: str, *values: float) -> str:
            line = " ".join(f"{round(value, 2) + 0:g}" for value in values)
            return str(tables[kind].setdefault(line, len(tables[kind]) + 1))

        faces = []
        for corners, normals, finish in self._faces:
            surface = number("vt", finish.gloss, finish.translucency)
            pairs = zip(corners, normals, strict=True)
            named = [f"{number('v', *at, *finish.colour)}/{surface}/{number('vn', *normal)}" for at, normal in pairs]
            faces.append("f " + " ".join(named))
        rows = [f"{kind} {line}" for kind, table in tables.items() for line in table]
        return "\n".join([f"o {name}", *rows, *faces, ""])


def _unit(vector: np.ndarray) -> np.ndarray:
    return vector / np.linalg.norm(vector)


def iss() -> Mesh:
    """What does not turn. The origin is the middle of the truss."""
    mesh = Mesh()
    mesh.truss(-25.5, 25.5, 4.2)
    _western_modules(mesh)
    _russian_modules(mesh)
    for side in (1, -1):
        mesh.turned(side * 25.5 * Y, side * Y, [(0, 0), (0, 2), (1.2, 2), (1.2, 0)], GREY)  # the rotary joint
        mesh.box((-2.6, side * 14.7, 0), (0.8, 11, 1.2), GREY)
        tilted = _unit(Y + side * 0.5 * Z)
        for offset in (-3.7, 0, 3.7):
            mesh.panels(side * 14.7 * Y - 3 * X + offset * tilted, -22 * X, 3.3 * tilted, 8, RADIATOR)
        for z in (-3.3, 3.3):  # pallets of spare parts
            mesh.box((0, side * 21.5, z), (4.2, 1.2, 2.2), WHITE)
            mesh.box((0.8, side * 22.6, z), (1.5, 1, 1.4), CLOTH)
    mesh.box((0, 16, -3.6), (3, 3.4, 2.8), WHITE)  # the Alpha Magnetic Spectrometer
    arm = [(2.4, -6, -1), (7, -8, -7.5), (12.5, -5, -2.5), (13, -5, -0.5)]  # Canadarm2
    for start, end in pairwise(arm):
        mesh.rod(start, end, 0.3, WHITE)
    return mesh


def _western_modules(mesh: Mesh) -> None:
    z = 4.4
    mesh.module((-2.5, 0, z), X, 9.2, 2.15, METAL)  # Destiny
    mesh.module((6.7, 0, z), X, 7.2, 2.2, METAL)  # Harmony
    mesh.module((11, 2.1, z), Y, 6.9, 2.25, METAL)  # Columbus
    mesh.module((11, -2.1, z), -Y, 11.2, 2.2, METAL)  # Kibo, its store and its porch
    mesh.module((11, -10, z - 2.1), -Z, 4.2, 2.2, METAL)
    mesh.box((11, -16, z + 1), (5, 5.2, 1), WHITE)
    for y in (-14.5, -16, -17.5):
        mesh.box((11, y, z + 0.8), (8, 0.9, 1), CLOTH)
    mesh.turned((13.9, 0, z), X, [(0, 1), (1.8, 0.75)], DARK)
    mesh.turned((15.7, 0, z), X, [(0, 0.8), (3.6, 2), (7.2, 1.85), (7.2, 0)], WHITE)  # a Dragon
    mesh.module((-8, 0, z), X, 5.5, 2.25, METAL)  # Unity
    mesh.module((-5.2, 2.1, z), Y, 3.2, 2, WHITE)  # Quest
    mesh.module((-5.2, 5.2, z), Y, 2.4, 1, WHITE)
    mesh.module((-5.2, -2.1, z), -Y, 6.7, 2.2, METAL)  # Tranquility, the Cupola and Leonardo
    mesh.turned((-5.2, -6.5, z + 2), Z, [(0, 1.4), (1.3, 0.7), (1.3, 0)], DARK)
    mesh.module((-3.1, -6.5, z), X, 6.6, 2.2, METAL)
    mesh.box((-5.2, 0, 0.3), (3.6, 4.2, 3.8), WHITE)  # the gyroscopes' truss


def _russian_modules(mesh: Mesh) -> None:
    z = 4.0
    mesh.turned((-8, 0, z), -X, [(0, 1), (1.8, 0.8)], DARK)
    mesh.module((-9.8, 0, z), -X, 2.6, 1.3, CLOTH)  # Zarya
    mesh.module((-12, 0, z), -X, 10.4, 2.05, CLOTH)
    mesh.module((-22.4, 0, z), -X, 6.6, 1.45, WHITE)  # Zvezda
    mesh.module((-28.6, 0, z), -X, 6.9, 2.1, WHITE)
    mesh.module((-23.6, 0, z - 1.2), -Z, 4, 1.25, CLOTH)  # Poisk
    mesh.module((-23.6, 0, z + 1.2), Z, 13, 1.9, CLOTH)  # Nauka
    mesh.module((-11, 0, z + 1.2), Z, 6, 1.15, WHITE)  # Rassvet
    for side in (1, -1):
        mesh.panels((-27, side * 2, z), side * 12.8 * Y, 3.3 * X, 6, BLUE_CELLS)
        mesh.panels((-17, side * 2, z), side * 3 * Y, 3.3 * X, 2, BLUE_CELLS)
    for port, way in (((-35.5, 0, z), -X), ((-11, 0, z + 7.2), Z)):  # a Progress and a Soyuz
        mesh.turned(port, way, [(0, 0.4), (0.7, 1.1), (1.9, 1.1), (2.6, 0.6), (4.4, 1.1)], GREY)
        mesh.turned(port, way, [(4.4, 1.1), (6.6, 1.15), (7.2, 1.35), (7.2, 0)], WHITE)
        for side in (1, -1):
            mesh.panels(port + 5.8 * way + side * 1.1 * Y, side * 4.2 * Y, 1.4 * np.cross(way, Y), 4, BLUE_CELLS)


def iss_outer() -> Mesh:
    """Both ends of the truss, which turn once in each revolution."""
    mesh = Mesh()
    for side in (1, -1):
        mesh.truss(side * 26.7, side * 50.5, 3.2)
        for y in (29.5, 44.5):
            mesh.panels((0, side * y, -1.8), -13 * Z, 3.1 * Y, 7, RADIATOR)
    return mesh


def iss_wing() -> Mesh:
    """Two wings end to end, each of two blankets beside a mast."""
    mesh = Mesh()
    for way in (X, -X):
        mesh.module(1.4 * way, way, 2.4, 0.7, WHITE)
        mesh.rod(3 * way, 37 * way, 0.22, METAL)
        for distance in (3.7, 36.9):
            mesh.box(distance * way, (0.5, 11.6, 0.3), CLOTH)
        for y in (-4.62, -2.28, 2.28, 4.62):
            mesh.panels(4 * way + y * Y, 32.6 * way, 2.24 * Y, 16, AMBER_CELLS)
    return mesh


def tiangong() -> Mesh:
    """A T of three modules, with a ship at each end of its stem. The origin is the hub in which they meet."""
    mesh = Mesh()
    mesh.module(-1.4 * X, X, 2.8, 1.4, WHITE)
    mesh.module(-1.2 * X, -X, 6, 1.4, WHITE)  # Tianhe
    mesh.module(-6.6 * X, -X, 8.6, 2.1, WHITE)
    mesh.module(-15.2 * X, -X, 6, 1.68, CLOTH)  # a Tianzhou
    mesh.module(-21 * X, -X, 4.6, 1.4, WHITE)
    for side in (1, -1):
        way = side * Y
        mesh.module(1.3 * way, way, 9.5, 2.1, WHITE)  # Wentian and Mengtian
        mesh.module(10.4 * way, way, 4.6, 2.0, METAL)
        mesh.turned(15 * way, way, [(0, 1.1), (2.4, 1.1), (2.4, 0.6), (4.2, 0.6), (4.2, 0)], GREY)
        for x in (-1.2, 0, 1.2):  # experiments in the open
            mesh.box((x, side * 12.7, -2), (0.8, 2.6, 0.7), GOLD if x else CLOTH)
        mesh.rod(-5 * X, -5 * X + 14 * way, 0.1, METAL)
        for x in (-6.2, -3.8):
            mesh.panels(x * X + 3 * way, 11 * way, 2 * X, 8, BLUE_CELLS)
        mesh.panels(-23.5 * X + 1.6 * way, 5.8 * way, 2.2 * X, 3, BLUE_CELLS)
        mesh.panels(8.6 * X + 1.6 * way, 6.6 * way, 2 * X, 4, BLUE_CELLS)
    mesh.module(1.4 * X, X, 2.8, 1.12, CLOTH)  # a Shenzhou
    mesh.turned(4.2 * X, X, [(0, 0.6), (1, 1.05), (2.5, 1.26)], GREY)
    mesh.turned(6.7 * X, X, [(0, 1.26), (2.9, 1.26), (3.4, 1.4), (3.4, 0)], WHITE)
    for start, end in pairwise([(-8, 0, -2), (-10.5, 1.5, -6), (-13.5, 0.5, -3)]):  # the arm
        mesh.rod(start, end, 0.2, WHITE)
    return mesh


def tiangong_wing() -> Mesh:
    """The two wings at the end of a laboratory."""
    mesh = Mesh()
    for way in (X, -X):
        mesh.rod(0 * way, 27.5 * way, 0.16, METAL)
        for distance in (2.2, 27.5):
            mesh.box(distance * way, (0.3, 5.2, 0.25), WHITE)
        for y in (-1.5, 1.5):
            mesh.panels(2.4 * way + y * Y, 24.9 * way, 2.1 * Y, 16, AMBER_CELLS)
    return mesh


def hubble() -> Mesh:
    """It looks along x, with its door open on the side of the Sun."""
    mesh = Mesh()
    back = -5.6 * X
    mesh.turned(back, X, [(0, 0), (0, 2.1), (3.5, 2.1)], FOIL, sides=24)
    mesh.turned(back, X, [(3.5, 2.1), (3.5, 2.15), (5, 2.15), (5, 1.5)], GREY, sides=10)  # the bays of equipment
    mesh.turned(back, X, [(5, 1.5), (13.2, 1.5), (13.2, 1.42)], FOIL, sides=24)
    mesh.turned(back, X, [(13.2, 1.42), (9, 1.42), (9, 0)], DARK, sides=24)
    for distance, radius in ((0.1, 2.13), (1.8, 2.13), (7, 1.53), (9.1, 1.53), (11.1, 1.53)):
        mesh.turned(back, X, [(distance - 0.04, radius), (distance + 0.04, radius)], GREY, sides=24)
    opened = _unit(X + 0.27 * Z)
    mesh.turned(7.6 * X + 1.5 * Z + 1.5 * opened, np.cross(opened, Y), [(0, 0), (0, 1.5), (0.08, 1.5), (0.08, 0)], FOIL)
    for side in (1, -1):
        mesh.rod(1.2 * X + side * 1.5 * Y, 1.2 * X + side * 6 * Y, 0.07, METAL)
        for y in (4.05, 5.35):
            mesh.panels(-2.35 * X + side * y * Y, 7.1 * X, 1.24 * Y, 8, BLUE_CELLS)
        mast = 2.4 * X + side * 5.4 * Z
        mesh.rod(2.4 * X + side * 1.5 * Z, mast, 0.06, WHITE)
        mesh.turned(mast, side * Z, [(0, 0), (0.1, 0.4), (0.3, 0.66), (0.1, 0)], GREY)
        mesh.rod((-5, side * 1.2, 1.8), (-2.4, side * 1.2, 1.8), 0.04, GOLD)  # handrails
    return mesh


def satellite() -> Mesh:
    mesh = Mesh()
    mesh.box((0, 0, 0), (1.6, 1.6, 2.2), GOLD)
    for side in (1, -1):
        mesh.box((0, side * 0.81, 0), (1.4, 0.04, 2), WHITE)
        mesh.box((side * 0.85, 0.3, -0.5), (0.2, 0.5, 0.6), GREY)
        mesh.rod((side * 0.6, -0.6, -1.1), (side * 0.8, -0.8, -2.2), 0.025, METAL)
    mesh.box((0, 0, -1.11), (1.64, 1.64, 0.04), GREY)
    mesh.turned(-1.1 * Z, -Z, [(0, 0.5), (0.25, 0.5), (0.25, 0.12), (0.6, 0.25), (0.4, 0)], METAL)
    mesh.turned(1.1 * Z, Z, [(0, 0.15), (0.15, 0.15), (0.22, 0.5), (0.38, 0.8), (0.55, 1)], WHITE)
    mesh.turned(1.1 * Z, Z, [(0.55, 1), (0.4, 0.78), (0.26, 0.5), (0.2, 0)], WHITE)
    mesh.rod(1.2 * Z, 2 * Z, 0.04, GREY)
    return mesh


def satellite_wing() -> Mesh:
    mesh = Mesh()
    for way in (Y, -Y):
        for x in (-0.8, 0.8):
            mesh.rod(0.8 * way, 1.7 * way + x * X, 0.04, METAL)
        for x in (-0.92, 0, 0.92):
            mesh.rod(1.7 * way + x * X, 6 * way + x * X, 0.025, METAL)
        for x in (-0.68, -0.23, 0.23, 0.68):
            mesh.panels(1.7 * way + x * X, 4.3 * way, 0.43 * X, 8, BLUE_CELLS)
    return mesh


def rocket_stage() -> Mesh:
    mesh = Mesh()
    mesh.turned(-3 * X, X, [(-0.7, 0), (-0.5, 0.9), (0, 1.5), (0.6, 1.5)], GREY)
    mesh.turned(-3 * X, X, [(0.6, 1.5), (6.6, 1.5)], WHITE)
    mesh.turned(-3 * X, X, [(6.6, 1.5), (7.2, 1.5), (8, 0.7), (8, 0)], GOLD)
    mesh.turned(-3.6 * X, -X, [(0, 0.25), (0.7, 0.65), (1.9, 0.95), (0.5, 0)], DARK)
    return mesh


def build(models: Path) -> None:
    for make in (iss, iss_outer, iss_wing, tiangong, tiangong_wing, hubble, satellite, satellite_wing, rocket_stage):
        (models / f"{make.__name__}.obj").write_text(make().text(make.__name__), newline="\n")
