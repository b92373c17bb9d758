"""One satellite of the logbook, as both doors show it: the card, the entries, and what folds away."""
