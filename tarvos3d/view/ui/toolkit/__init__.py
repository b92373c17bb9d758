"""Dear ImGui in Panda3D, and the widgets and dialogs that the rest is built from."""
