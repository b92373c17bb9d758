"""One module for each file format, over shared ways to read text and values."""
