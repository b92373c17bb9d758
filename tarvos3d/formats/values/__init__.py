"""Numbers, angles, times and zones, as people write them."""
