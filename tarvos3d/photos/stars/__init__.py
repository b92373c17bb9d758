"""The second step: the stars are found and recognised, which gives the map from pixels to the sky."""
