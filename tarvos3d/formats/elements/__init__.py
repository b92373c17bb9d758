"""Files of published orbits: TLE and OMM, plain or packed."""
