"""What a user names, turned into sites, observations and orbits."""
