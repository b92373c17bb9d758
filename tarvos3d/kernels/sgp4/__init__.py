"""SGP4 near the Earth, and what follows from its terms."""
