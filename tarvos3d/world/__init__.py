"""The simulation without a window: entities, the systems that move them, and what a user can do to them."""
