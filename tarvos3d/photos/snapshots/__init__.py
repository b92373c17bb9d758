"""A picture from a phone in the hand: how the phone was held, and which of the lights is the satellite."""
