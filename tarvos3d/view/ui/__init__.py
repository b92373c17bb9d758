"""The panels, and the labels over the scene."""
