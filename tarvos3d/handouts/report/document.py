"""The sections of a report, put together as a page."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from tarvos3d.base.errors import InputError, collected_notices
from tarvos3d.base.language import tr
from tarvos3d.base.progress import Progress, no_progress
from tarvos3d.handouts.page import privacy_sentence, rendered
from tarvos3d.handouts.report import opening
from tarvos3d.handouts.report.errors import errors, sources
from tarvos3d.handouts.report.measurements import measurements
from tarvos3d.handouts.report.method import method
from tarvos3d.handouts.report.parts import Item, Part, Table
from tarvos3d.handouts.report.predictions import predictions
from tarvos3d.handouts.report.results import results
from tarvos3d.handouts.report.study import Study
from tarvos3d.inputs.logbook.outcome import Outcome, Watcher

if TYPE_CHECKING:
    from tarvos3d.photos.frame import Frame


def report_html(
    outcome: Outcome,
    watcher: Watcher,
    frames: Sequence["Frame"] = (),
    coordinates: bool = True,
    progress: Progress = no_progress,
) -> str:
    study = Study(outcome, frames, watcher.horizon_at(outcome.site), watcher.max_sun_alt_deg, coordinates)
    if not study.entries:
        raise InputError(tr("Nothing is measured yet, so there is nothing to report."))
    writers = {
        tr("Measurements"): measurements,
        tr("Method"): method,
        tr("The orbit"): results,
        tr("Predictions"): predictions,
        tr("Sources of error"): errors,
    }
    sections = []
    with collected_notices():  # of the searches; the report says itself how far its orbit holds
        for done, (heading, writer) in enumerate(writers.items()):
            progress(done, len(writers))
            sections.append((heading, [(_kind(part), part) for part in writer(study)]))
    sections.append(
        (
            tr("Conclusions"),
            [
                (
                    "room",
                    tr(
                        "These are yours to draw. Was the prediction good enough? Which error mattered most? What "
                        "would you measure next?"
                    ),
                )
            ],
        )
    )
    sections.append((tr("How to cite"), [(_kind(part), part) for part in sources(study)]))
    words = {
        "kind": tr("Observing report"),
        "name": tr("Name"),
        "class": tr("Class"),
        "figure": tr("Figure"),
        "table": tr("Table"),
        "save": tr("Save as"),
    }
    return rendered(
        "report.html",
        title=opening.title(study),
        subtitle=opening.subtitle(study),
        key_numbers=list(opening.key_numbers(study)),
        summary=" ".join(opening.summary(study)),
        pictures=list(opening.pictures(study)),
        sections=sections,
        privacy=privacy_sentence(coordinates),
        words=words,
    )


def _kind(part: Part) -> str:
    return "paragraph" if isinstance(part, str) else {Item: "item", Table: "table", list: "pictures"}[type(part)]
