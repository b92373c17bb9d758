"""A sighting in a person's own words, English or German.

`when` takes the time out of the text, with `days` and `clocks`. `tokens` and `quantities` turn the rest into tokens,
which are the same in both languages: only `lexicon` knows the words. `negation` settles what each "not" refers to, and
`grammar` hands each token to one of the rules, which fill an `account`. `route` makes one place and one heading of all
that was said of the way. `reading` joins these steps, and `writing` goes back from a sighting to a line.
"""
