"""Compiled loops. Arrays go in and arrays come out; nothing else imports numba."""
