"""The simulations behind docs/reference/accuracy.md. Each module with a `report` makes one of its tables."""
