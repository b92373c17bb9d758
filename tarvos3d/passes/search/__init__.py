"""The search for passes: orbits go through the kernel in batches, and its rows become a table."""
