"""Which satellite of a catalogue it was, by Bayes' rule.

Every satellite competes with the others and with something that the catalogue lacks. `prior` says how clocks err, how
elements age, and what can be noticed. `sightings` and `tracks` give the likelihood of each kind of measurement, and
`match` turns them into chances. `findings` adds what else it may have been, and what would settle it.
"""
