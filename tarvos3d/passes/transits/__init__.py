"""Satellites in front of the Sun or the Moon, and where to stand to see them."""
