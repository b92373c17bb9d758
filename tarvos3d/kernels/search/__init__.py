"""The search for passes, from a grid of times to the visible spans."""
