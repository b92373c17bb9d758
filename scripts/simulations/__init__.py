"""The simulations behind docs/accuracy.md. Each module with a `report` makes one of its tables."""
