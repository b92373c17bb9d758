"""An orbit from measured places: first orbits from one pass, linking the other passes, and the last fit."""
