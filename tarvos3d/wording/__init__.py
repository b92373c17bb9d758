"""Whole sentences for people, made from records. The terminal, the window and the API show the same ones."""
