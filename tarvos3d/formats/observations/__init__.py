"""Files of measurements: tables, the amateur observers' reports, and TDM."""
