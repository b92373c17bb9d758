"""An orbit as seen from a site: passes, visibility, brightness, where to point."""
