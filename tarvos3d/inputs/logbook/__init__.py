"""The logbook: what the user has noted, how it is kept and pooled, and what each satellite's entries come to."""
