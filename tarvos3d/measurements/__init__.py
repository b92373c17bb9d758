"""The plain records of what was seen or measured. The readers make them, and the fits take them."""
