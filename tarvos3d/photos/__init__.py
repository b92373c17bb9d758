"""From photographs to observations: read, solve against the stars, find the trail."""
