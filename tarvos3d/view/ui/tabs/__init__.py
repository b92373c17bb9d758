"""The pages of the panel on the left."""
