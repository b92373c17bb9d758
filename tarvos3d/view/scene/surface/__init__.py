"""What is seen from the ground: the land, and the satellites and photographs in the sky."""
