"""Passes and transits as JSON, CSV and calendars."""
