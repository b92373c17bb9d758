"""What is seen from space: the Earth, the orbits, and what is drawn on and round them."""
