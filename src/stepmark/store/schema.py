"""The tables of `exam.sqlite`. Lists and mappings are JSON; times are UTC in ISO form."""

APPLICATION_ID = 0x53544D4B  # "STMK"
FORMAT = 1

_EXAM = """
CREATE TABLE exam (
    one INTEGER PRIMARY KEY CHECK (one = 1),
    code TEXT NOT NULL,
    enrols INTEGER NOT NULL,
    engine TEXT NOT NULL,
    revision TEXT NOT NULL REFERENCES revisions,
    columns TEXT NOT NULL
);
CREATE TABLE revisions (id TEXT PRIMARY KEY, time TEXT NOT NULL);
CREATE TABLE files (digest TEXT PRIMARY KEY, data BLOB NOT NULL);
-- template is '' for the exam file, and attachment is '' for a YAML file itself
CREATE TABLE revision_files (
    revision TEXT NOT NULL REFERENCES revisions,
    template TEXT NOT NULL,
    attachment TEXT NOT NULL,
    name TEXT NOT NULL,
    digest TEXT NOT NULL REFERENCES files,
    PRIMARY KEY (revision, template, attachment)
);
CREATE TABLE corrections (
    number INTEGER PRIMARY KEY,
    time TEXT NOT NULL,
    before TEXT NOT NULL REFERENCES revisions,
    after TEXT NOT NULL REFERENCES revisions,
    note TEXT NOT NULL,
    changes TEXT NOT NULL
);
CREATE TABLE printed (path TEXT PRIMARY KEY, stamp TEXT NOT NULL, figures TEXT NOT NULL);
"""

_STUDENTS = """
CREATE TABLE students (
    id TEXT PRIMARY KEY,
    position INTEGER NOT NULL,
    name TEXT NOT NULL,
    email TEXT NOT NULL,
    listed INTEGER NOT NULL,
    variant TEXT NOT NULL
);
CREATE TABLE variants (
    code TEXT PRIMARY KEY,
    student TEXT NOT NULL REFERENCES students,
    problems TEXT NOT NULL,
    columns TEXT NOT NULL,
    sheet_revision TEXT NOT NULL REFERENCES revisions,
    key_revision TEXT NOT NULL REFERENCES revisions
);
"""

_SUBMISSIONS = """
-- student is '' if nobody matched. time is the file's own, and has no zone
CREATE TABLE submissions (
    number INTEGER PRIMARY KEY,
    received TEXT NOT NULL,
    digest TEXT NOT NULL,
    withdrawn INTEGER NOT NULL DEFAULT 0,
    student TEXT NOT NULL,
    who TEXT NOT NULL,
    file TEXT NOT NULL,
    line INTEGER,
    time TEXT,
    answers TEXT NOT NULL,
    variants TEXT NOT NULL,
    unplaced TEXT NOT NULL,
    origin TEXT NOT NULL,
    obstacle TEXT NOT NULL
);
CREATE INDEX submissions_by_student ON submissions (student);
-- what each file held for each student when it was last imported
CREATE TABLE imports (
    file TEXT NOT NULL,
    student TEXT NOT NULL,
    digests TEXT NOT NULL,
    PRIMARY KEY (file, student)
);
-- only ever added to: a step's last row counts, and one with no score or comment takes back
CREATE TABLE overrides (
    number INTEGER PRIMARY KEY,
    student TEXT NOT NULL REFERENCES students,
    step TEXT NOT NULL,
    score REAL,
    max_score REAL NOT NULL,
    comment TEXT NOT NULL,
    answer TEXT NOT NULL,
    variant TEXT NOT NULL,
    criteria TEXT NOT NULL,
    time TEXT NOT NULL
);
CREATE INDEX overrides_by_student ON overrides (student);
"""

_HAND_IN = """
-- opens, closes, released, url and desk_secret
CREATE TABLE serving (name TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE links (student TEXT PRIMARY KEY REFERENCES students, token TEXT NOT NULL UNIQUE);
CREATE TABLE extensions (student TEXT PRIMARY KEY REFERENCES students, minutes INTEGER NOT NULL);
-- revision counts the saves, and submitted is the one that last became a submission
CREATE TABLE drafts (
    variant TEXT PRIMARY KEY REFERENCES variants,
    student TEXT NOT NULL REFERENCES students,
    revision INTEGER NOT NULL,
    saved TEXT,
    submitted INTEGER NOT NULL,
    handed_in TEXT,
    receipt TEXT NOT NULL,
    answers TEXT NOT NULL
);
"""

TABLES = (
    _EXAM,
    _STUDENTS,
    _SUBMISSIONS,
    _HAND_IN,
)
"""Scripts that make an empty file of the current format."""

MIGRATIONS: dict[int, tuple[str, ...]] = {}
"""By format, the statements that turn a file of it into one of the next."""
