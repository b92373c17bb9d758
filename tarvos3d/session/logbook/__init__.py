"""The logbook while the window is open: noting, reading files and photographs, and the answers that follow."""
