"""Time, frames, the site, the Sun, the Moon and the stars."""
