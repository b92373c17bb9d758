"""The window: the only package that imports Panda3D and Dear ImGui. It reads the world and sends it actions."""
