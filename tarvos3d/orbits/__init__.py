"""Where a satellite is at any time: SGP4 elements, or the classic circle."""
