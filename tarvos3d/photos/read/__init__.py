"""The first step: a file becomes pixels, and its tags a time and a place."""
