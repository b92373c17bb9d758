"""The report on one satellite: what was measured, how, what came of it, and how sure that is."""
