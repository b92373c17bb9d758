"""The stars that the eye can see, their names and the constellations, as one small file."""

import json
from pathlib import Path

FAINTEST_MAG = 6.5
NAMED_TO_MAG = 3.0


def features(data: Path, name: str) -> list[dict]:
    return json.loads((data / name).read_text(encoding="utf-8"))["features"]


def place(coordinates: list[float]) -> list[float]:
    return [round(coordinates[0] % 360, 4), coordinates[1]]


def build(data: Path, models: Path) -> None:
    names = json.loads((data / "starnames.json").read_text(encoding="utf-8"))
    stars = sorted(features(data, "stars.8.json"), key=lambda star: star["properties"]["mag"])
    stars = [star for star in stars if star["properties"]["mag"] <= FAINTEST_MAG]
    sky = {
        "stars": [
            [*place(star["geometry"]["coordinates"]), star["properties"]["mag"], float(star["properties"]["bv"] or 0.6)]
            for star in stars
        ],
        "names": [
            names.get(str(star["id"]), {}).get("name", "")
            for star in stars
            if star["properties"]["mag"] <= NAMED_TO_MAG
        ],
        "figures": [
            [place(point) for point in line]
            for figure in features(data, "constellations.lines.json")
            for line in figure["geometry"]["coordinates"]
        ],
        "constellations": [
            [one["properties"]["name"], *place(one["geometry"]["coordinates"]), int(one["properties"]["rank"])]
            for one in features(data, "constellations.json")
        ],
    }
    (models / "stars.json").write_text(json.dumps(sky, separators=(",", ":")) + "\n", newline="\n")
