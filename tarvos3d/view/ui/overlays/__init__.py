"""What is drawn over the scene, and what the pointer does in it."""
