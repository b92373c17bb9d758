"""Photographs that a user names, taken through `photos` and held against a catalogue."""
