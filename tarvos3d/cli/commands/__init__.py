"""One module for each command. Each one parses, calls and prints."""
