"""The scene graph. Each part builds its nodes once, and `sync` brings them up to the world."""
