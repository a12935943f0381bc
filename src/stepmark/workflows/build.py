"""Build an exam's folder from its file and a roster, or bring one up to date."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from pathlib import Path

from stepmark.errors import Fault, InputError
from stepmark.exchange.intake import some_of
from stepmark.exchange.people import id_key
from stepmark.exchange.roster import Roster, Student, read_roster
from stepmark.generator.draw import fingerprint
from stepmark.generator.variants import Dealer
from stepmark.solutions.solution import Solution
from stepmark.store import records
from stepmark.store.database import FILE_NAME, Database, create_database
from stepmark.store.records import Enrolment, ExamRecord, Handout, Output, Printed
from stepmark.store.revisions import Revision, add_revision
from stepmark.store.submissions import received_times
from stepmark.tables.read import DEFAULTS, MAX_BYTES, TableOptions
from stepmark.tables.text import read_file
from stepmark.templates.exam import Exam
from stepmark.workflows import edits
from stepmark.workflows.blank_forms import merge_columns, stage_answer_forms, stage_key_answers
from stepmark.workflows.built import BuiltExam, exam_of, freeze, solve_variant
from stepmark.workflows.printing import Edition, Printout, print_papers
from stepmark.workflows.staging import Stage, staging
from stepmark.workflows.workers import Advance, unwatched

_OWN_FOLDERS = ("sheets", "keys", "tex", "print", "results")


@dataclass(frozen=True)
class BuildOptions:
    """Without an `engine`, a folder keeps the one that it was built with."""

    engine: Output | None = None
    jobs: int | None = None
    redraw: bool = False
    table: TableOptions = DEFAULTS


@dataclass(frozen=True)
class Build:
    """`dealt` counts the students who got a new variant, and `documents` those printed."""

    students: int
    dealt: int
    documents: int
    engine: Output
    warnings: tuple[Fault, ...]


def build(
    exam_file: Path,
    students: Path | int,
    folder: Path,
    options: BuildOptions = BuildOptions(),
    advance: Advance = unwatched,
) -> Build:
    """`students` is a roster, or a number of variants for nobody in particular."""
    revision, roster = _read_inputs(exam_file, students, options)
    with staging(folder) as stage, ExitStack() as stack:
        built = stack.enter_context(BuiltExam(folder)) if (folder / FILE_NAME).exists() else None
        if built and not options.redraw:
            revision = _as_harmless_edit(built, revision)
        elif not built:
            _check_unused(folder)
        planner = _Planner(built, revision, options)
        edition = planner.plan(roster.students, enrols=isinstance(students, int))
        printed = records.read_printed(built.database) if built else {}
        out = print_papers(stage, edition, printed, ("sheets", "keys"), options.jobs, advance)
        stage_key_answers(stage, edition)
        stage_answer_forms(stage, edition, printed, out)
        if built:
            publish(stage, built.database, edition, out)
        else:
            _publish_first(stage, edition, out)
    warnings = dict.fromkeys((*roster.warnings, *planner.warnings, *out.warnings))
    engine = edition.record.engine
    return Build(len(roster.students), planner.dealt, out.documents, engine, tuple(warnings))


def _read_inputs(
    exam_file: Path, students: Path | int, options: BuildOptions
) -> tuple[Revision, Roster]:
    faults: list[Fault] = []
    try:
        revision = freeze(exam_file)
    except InputError as error:
        faults += error.faults
    try:
        if isinstance(students, int):
            roster = Roster(tuple(Student(f"{n:03}", "") for n in range(1, students + 1)))
        else:
            roster = read_roster(read_file(students, MAX_BYTES), str(students), options.table)
    except InputError as error:
        faults += error.faults
    try:
        if options.engine == "latex":
            from stepmark.documents.engines import check_engine

            check_engine("latex")
    except InputError as error:
        faults += error.faults
    if faults:
        raise InputError(*faults)
    return revision, roster


def _check_unused(folder: Path) -> None:
    if used := [n for n in _OWN_FOLDERS if (folder / n).is_file() or any((folder / n).glob("*"))]:
        message = f"This folder is not a built exam, and has its own {', '.join(used)}."
        raise InputError(Fault(message, "Choose another folder with -o.", str(folder)))


def _as_harmless_edit(built: BuiltExam, new: Revision) -> Revision:
    """The revision to print from, unless it would change a problem or a mark."""
    old = built.revision()
    if (new := edits.with_frozen_library(new, old)) == old:
        return new
    regrade = f"use stepmark regrade {built.folder} {new.source.file.name}"
    message = "This has changed since the exam was built."
    remedy = (
        "If no sheet is handed out yet, add --redraw. To correct the marking of sheets that are, "
        f"{regrade}."
    )
    places = edits.changed_fields(old, new, "seed", "exercises") + edits.changed_templates(old, new)
    faults = [replace(place, message=message, remedy=remedy) for place in places]
    if received_times(built.database):
        message, remedy = "This would change marks that are given.", f"To see how, {regrade}."
        places = edits.changed_fields(old, new, "scale", "follow_through")
        faults += [replace(place, message=message, remedy=remedy) for place in places]
    if faults:
        raise InputError(*faults)
    return new


class _Planner:
    """Settles who has which variant."""

    def __init__(self, built: BuiltExam | None, revision: Revision, options: BuildOptions) -> None:
        self.built, self.revision, self.options = built, revision, options
        self.exam = exam_of(revision)
        self.record = built.record() if built else _first_record(self.exam, revision)
        self.handouts = records.read_handouts(built.database) if built else {}
        self.warnings: list[Fault] = []
        self.dealt = 0

    def plan(self, students: Sequence[Student], enrols: bool) -> Edition:
        enrolments = self._enrol(self._free_numbers(students) if enrols else students)
        if not self.options.redraw:
            self.handouts = {code: self._carried(old) for code, old in self.handouts.items()}
        enrolments, samples = self._deal(enrolments)
        record = replace(
            self.record,
            enrols=enrols,
            engine=self.options.engine or self.record.engine,
            revision=self.revision.id,
            columns=merge_columns(self.exam, self.record.columns, samples),
        )
        edition = Edition(record, enrolments, self.handouts, self._revision)
        self.warnings += _repeats(self.exam, [handout for _, handout in edition.papers()])
        return edition

    def _revision(self, revision_id: str) -> Revision:
        if self.built and revision_id != self.revision.id:
            return self.built.revision(revision_id)
        return self.revision

    def _carried(self, handout: Handout) -> Handout:
        """After a harmless edit the new revision has the same exercises, and takes over."""
        moved = {self.record.revision: self.revision.id}
        sheet, key = (moved.get(r, r) for r in (handout.sheet_revision, handout.key_revision))
        return replace(handout, sheet_revision=sheet, key_revision=key)

    def _free_numbers(self, sheets: Sequence[Student]) -> list[Student]:
        """A new sheet must not take the place of a student whom a quiz enrolled."""
        known = self.built.enrolments() if self.built else ()
        taken = {id_key(e.student.id) for e in known if not e.variant}
        if skipped := [sheet.id for sheet in sheets if id_key(sheet.id) in taken]:
            message = f"No sheet is numbered {some_of(skipped)}: a quiz's student has that id."
            self.warnings.append(Fault(message, "Raise --count to make up for it."))
        return [sheet for sheet in sheets if id_key(sheet.id) not in taken]

    def _enrol(self, students: Sequence[Student]) -> list[Enrolment]:
        """A student keeps the spelling of their id that their sheet has."""
        known = {id_key(e.student.id): e for e in (self.built.enrolments() if self.built else ())}
        listed = []
        for student in students:
            old = known.pop(id_key(student.id), Enrolment(student))
            listed.append(Enrolment(replace(student, id=old.student.id), old.variant))
        if gone := [
            f"{e.student.id} {e.student.name}".strip() for e in known.values() if e.variant
        ]:
            message = f"No longer in the roster: {some_of(gone)}."
            remedy = "They keep their sheets and answers, but are not in print/sheets.pdf."
            self.warnings.append(Fault(message, remedy))
        return listed + [replace(enrolment, listed=False) for enrolment in known.values()]

    def _deal(
        self, enrolments: Sequence[Enrolment]
    ) -> tuple[list[Enrolment], list[tuple[str, Solution]]]:
        """Also returns a key of each shape that was dealt."""
        redraw, revision = self.options.redraw, self.revision.id
        kept = [] if redraw else [self.handouts[e.variant].variant for e in enrolments if e.variant]
        dealer, dealt, changed = Dealer(self.exam, kept), [], set()
        samples: dict[object, tuple[str, Solution]] = {}
        broken: dict[Fault, None] = {}
        for enrolment in enrolments:
            who = enrolment.student.id
            if redraw if enrolment.variant else enrolment.listed:
                variant = dealer.deal(who)
                while (old := self.handouts.get(variant.code)) and (
                    (old.student, old.variant) != (who, variant)
                ):
                    variant = dealer.deal(who)
                solved = solve_variant(self.exam, variant, verify=True)
                columns = tuple(f"{e}.{k.id}" for e, s in solved for k in s.steps if k.asked)
                self.handouts[variant.code] = Handout(who, variant, columns, revision, revision)
                samples |= {(name, solution.graph): (name, solution) for name, solution in solved}
                broken |= dict.fromkeys(w for _, solution in solved for w in solution.warnings)
                changed |= {who} if variant.code != enrolment.variant else set()
                enrolment = replace(enrolment, variant=variant.code)
            dealt.append(enrolment)
        self.dealt = len(changed)
        self.warnings += {(w.file, w.line, w.field): w for w in reversed(broken)}.values()
        if self.built and (
            answered := sorted(changed & received_times(self.built.database).keys())
        ):
            message = f"{some_of(answered)} had already answered, and now have other numbers."
            remedy = "Their answers are kept, and marked against the sheets that they answered."
            self.warnings.append(Fault(message, remedy))
        return dealt, list(samples.values())


def _first_record(exam: Exam, revision: Revision) -> ExamRecord:
    """The code comes from what every sheet shows, so it tells nothing of the seed."""
    public = exam.title, exam.institution, exam.date, [exercise.id for exercise in exam.exercises]
    code = hashlib.sha256(ascii(public).encode()).hexdigest()[:8].upper()
    return ExamRecord(code, False, "typst", revision.id, ())


def _repeats(exam: Exam, handouts: Sequence[Handout]) -> list[Fault]:
    settings = {(e.id, n): s for e in exam.exercises for n, s in enumerate(e.settings)}
    seen: dict[tuple[str, int], Counter[str]] = defaultdict(Counter)
    for problem in (problem for handout in handouts for problem in handout.variant.problems):
        if setting := settings.get(member := (problem.exercise, problem.member)):
            seen[member][fingerprint(setting.template, problem.inputs)] += 1
    return [
        replace(
            settings[member].place,
            message=f"{counts.total()} students share {len(counts)} different "
            f"problem{'s' * (len(counts) > 1)} of {member[0]}.",
            remedy="For more, widen the inputs' ranges or fix fewer of them.",
        )
        for member, counts in seen.items()
        if counts.total() > len(counts)
    ]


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


def _publish_first(stage: Stage, edition: Edition, out: Printout) -> None:
    create_database(stage.new / FILE_NAME)
    with closing(Database(stage.new / FILE_NAME)) as database:
        _save(database, edition, out.files)
    with stage.swap() as move:
        move()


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
