"""From measurements to an orbit: one sighting, a fit, or a match in a catalogue."""
