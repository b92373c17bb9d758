"""An orbit from sightings by eye: their measurement model, the first orbits, the fit, and what to watch next."""
