"""What a job makes of a built exam, and putting that in place of what was there."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace

from stepmark.errors import Fault
from stepmark.store import records
from stepmark.store.database import FILE_NAME, Database, create_database
from stepmark.store.records import Enrolment, ExamRecord, Handout, Printed
from stepmark.store.revisions import Revision, add_revision
from stepmark.templates.exam import Exam
from stepmark.workflows.built import exam_of
from stepmark.workflows.staging import Stage


@dataclass(frozen=True)
class Edition:
    """A built exam as it will be once a job is done."""

    record: ExamRecord
    enrolments: Sequence[Enrolment]
    handouts: Mapping[str, Handout]
    revision: Callable[[str], Revision]

    @property
    def exam(self) -> Exam:
        return exam_of(self.revision(self.record.revision))

    def papers(self) -> list[tuple[Enrolment, Handout]]:
        return [(e, self.handouts[e.variant]) for e in self.enrolments if e.variant]


@dataclass
class Printout:
    """The files that were staged, by their paths in the exam's folder."""

    files: dict[str, Printed] = field(default_factory=dict)
    documents: int = 0
    warnings: list[Fault] = field(default_factory=list)


def publish(
    stage: Stage,
    database: Database,
    edition: Edition,
    out: Printout,
    also: Callable[[], None] = lambda: None,
) -> None:
    """Put the staged files in place and store the edition, together or not at all."""
    # Should the process be killed among the moves, the next build makes these files again.
    printed = records.read_printed(database)
    unsure = {n: replace(printed[n], stamp="") for n in out.files if n in printed and "/" in n}
    records.write_printed(database, unsure)
    with stage.swap() as move, database.write():
        _save(database, edition, out.files)
        also()
        move()


def publish_first(stage: Stage, edition: Edition, out: Printout) -> None:
    create_database(stage.new / FILE_NAME)
    with closing(Database(stage.new / FILE_NAME)) as database:
        _save(database, edition, out.files)
    with stage.swap() as move:
        move()


def _save(database: Database, edition: Edition, files: Mapping[str, Printed]) -> None:
    with database.write():
        add_revision(database, edition.revision(edition.record.revision))
        records.write_record(database, edition.record)
        records.write_enrolments(database, edition.enrolments)
        stored = records.read_handouts(database)
        records.write_handouts(
            database, (h for c, h in edition.handouts.items() if stored.get(c) != h)
        )
        records.write_printed(database, files)
