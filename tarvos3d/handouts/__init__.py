"""What leaves the laptop: a QR code for a phone, a sheet to take outside, and a report to hand in."""
