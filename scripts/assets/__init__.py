"""The steps of build_assets.py."""
