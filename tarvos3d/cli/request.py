"""Which orbit the shared flags ask for: they become a source, and that a subject."""

from dataclasses import replace
from functools import cached_property

from tarvos3d.base.errors import InputError
from tarvos3d.base.language import tr, trc
from tarvos3d.cli.flag_checks import notify_of_idle, refuse_beside
from tarvos3d.cli.flags import Flags
from tarvos3d.cli.output import progress_bar
from tarvos3d.inputs.satellites import measured_satellite
from tarvos3d.inputs.sources import EXAMPLE, Source, Subject, subject_of
from tarvos3d.measurements.track import with_sites
from tarvos3d.orbits.catalogue import by_satellite


class Request(Flags):
    """The flags, with the orbit that follows from them together."""

    @cached_property
    def subject(self) -> Subject:
        return self._subject_of(self.source)

    @cached_property
    def fitted(self) -> Subject:
        """From the sightings or else the observations, which without a file are the built-in ones."""
        if self.element_files:
            return self._subject_of(self._improved())
        if self.sighting_texts or self.files:
            return self.subject
        return self._subject_of(self._observed())

    @cached_property
    def source(self) -> Source:
        if self._asks_what_was_sighted():
            return self._sighted()
        if self._asks_to_improve():
            return self._improved()
        self._require_one_source()
        if self.element_files or self.names_a_stored_satellite:
            return self._published()
        if self.files:
            return self._observed()
        return self._sighted()

    def _asks_what_was_sighted(self) -> bool:
        """Whether the element file is there to name the satellite, rather than to give the orbit."""
        if not (self.sighting_texts and self.element_files) or self.files:
            return False
        if self.height_km is not None or self.inclination_deg is not None or self.satellites:
            return False
        return len(by_satellite(self.catalogue.orbits)) > 1

    def _asks_to_improve(self) -> bool:
        if self.element_files:
            return bool(self.files or self.sighting_texts)
        return bool(self.sighting_texts and self.satellites) and self.reference is None

    def _require_one_source(self) -> None:
        sources = {
            "--sighting": self.sighting_texts,
            "--observations": self.files,
            "--elements": self.element_files,
            "--satellite": self.names_a_stored_satellite,
        }
        given = [flag for flag, value in sources.items() if value]
        if len(given) > 1:
            raise InputError(tr("{flags} each give an orbit. Keep one of them.", flags=tr(" and ").join(given)))
        is_published = bool(self.element_files) or self.names_a_stored_satellite
        if self.files or is_published:
            refuse_beside(given[0], self._method_flags)
        if is_published:
            refuse_beside(given[0], self.looked_up_flags)

    @property
    def looked_up_flags(self) -> dict[str, object]:
        return {"height": self.height_km, "inclination": self.inclination_deg}

    @property
    def _method_flags(self) -> dict[str, object]:
        """The flags that only sightings heed. Any other orbit is precise anyway."""
        return {"branch": self.branch, "model": None if self.model == "precise" else self.model}

    def _subject_of(self, source: Source) -> Subject:
        # The example is seen from its own site, not from the saved one.
        keeps_its_site = source.site is not None and self.site is None
        site = None if keeps_its_site else self.own_site
        with progress_bar(tr("Joining passes")) as progress:
            return subject_of(source, site, progress)

    def _observed(self) -> Source:
        observations = with_sites(self.observations, self.own_site)
        return Source(observations=tuple(observations), height_km=self.height_km, inclination_deg=self.inclination_deg)

    def _published(self) -> Source:
        self.required_site()
        self.notify_of_reading_flags()
        notify_of_idle({"clock-offset": self.clock_offset_s != 0}, tr("nothing has been observed"))
        # Beside a file of one satellite, such as an exported fit, --satellite is meant for the reference.
        if self.reference is not None and len(by_satellite(self.catalogue.orbits)) == 1:
            return Source(self.catalogue)
        return Source(replace(self.catalogue, orbits=self.named_in(self.catalogue.orbits)))

    def _improved(self) -> Source:
        refuse_beside(trc("does not go with", "published elements"), self.looked_up_flags | self._method_flags)
        # The elements say which satellite it is, so a name need not be one that the reports know.
        named = self.named_in(self.catalogue.orbits)
        sets, observations = measured_satellite(named, self.all_observations)
        published = replace(self.catalogue, orbits=tuple(sets))
        if self.sighting_texts:
            sightings = [replace(sighting, site=self.own_site) for sighting in self.sightings]
            return Source(published, sightings=tuple(sightings))
        return Source(published, tuple(with_sites(observations, self.own_site)))

    def _sighted(self) -> Source:
        sightings = self.sightings
        source = EXAMPLE if self.is_example else Source(site=self.required_site())
        return replace(
            source,
            sightings=sightings,
            height_km=source.height_km if self.height_km is None else self.height_km,
            inclination_deg=source.inclination_deg if self.inclination_deg is None else self.inclination_deg,
            branch=self.branch or source.branch,
            model=self.model or source.model,
        )
