"""Correct the marking of an exam that has been sat."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from stepmark.errors import Fault, InputError
from stepmark.store.records import Handout, read_handouts, read_printed
from stepmark.store.revisions import Correction, MarkChange, Revision, add_correction
from stepmark.workflows import edits
from stepmark.workflows.blank_forms import stage_key_answers
from stepmark.workflows.built import BuiltExam, exam_of, freeze
from stepmark.workflows.edition import Edition, publish
from stepmark.workflows.grade import write_results
from stepmark.workflows.marking import Script, mark_class, mark_scripts, marking_pool, read_scripts
from stepmark.workflows.printing import print_papers
from stepmark.workflows.results import Result
from stepmark.workflows.staging import staging
from stepmark.workflows.workers import Advance, unwatched

_UNSEEN = 1e-7


@dataclass(frozen=True)
class Proposal:
    """A correction that is worked out but not applied. `variants` are those that it is for."""

    before: Revision
    after: Revision
    variants: frozenset[str]
    dealt: frozenset[str]
    changes: tuple[MarkChange, ...]
    warnings: tuple[Fault, ...] = ()


def propose(
    built: BuiltExam, exam_file: Path, jobs: int | None = None, advance: Advance = unwatched
) -> Proposal | None:
    """What this exam file would change, or None if it is the one in force. Nothing is stored."""
    before, after = built.revision(), freeze(exam_file)
    if before == after:
        return None
    handouts = read_handouts(built.database)
    current = {enrolment.variant for enrolment in built.enrolments()}
    message, remedy = "Another seed would give other numbers.", "Put the exam's own seed back."
    seed = edits.changed_fields(before, after, "seed")
    faults = dict.fromkeys(replace(place, message=message, remedy=remedy) for place in seed)
    fitting = set()
    for code, handout in handouts.items():
        printed = exam_of(built.revision(handout.sheet_revision))
        if not (found := edits.correction_faults(printed, exam_of(after), handout)):
            fitting.add(code)
        elif code in current:
            faults |= dict.fromkeys(found)
    if faults:
        raise InputError(*faults)
    with marking_pool(built, jobs) as workers:
        scripts = [script for script in read_scripts(built) if not script.absent]
        old = mark_scripts(built, scripts, workers, advance)
        corrected = [_corrected(script, after, fitting) for script in scripts]
        new = mark_scripts(built, corrected, workers, advance)
    changes = tuple(filter(None, map(_change, old, new)))
    warnings = _warnings(before, after, corrected)
    return Proposal(before, after, frozenset(fitting), frozenset(handouts), changes, warnings)


def _corrected(script: Script, after: Revision, variants: set[str]) -> Script:
    own = {work.problem.exercise: work for work in script.work}
    work = (own[exercise.id] for exercise in exam_of(after).exercises if exercise.id in own)
    moved = tuple(replace(w, revision=after) if w.variant in variants else w for w in work)
    return replace(script, revision=after, work=moved)


def _warnings(before: Revision, after: Revision, scripts: Sequence[Script]) -> tuple[Fault, ...]:
    found = [
        replace(place, message="This template differs from the one in force.")
        for place in edits.changed_templates(before, after)
    ]
    if left := sorted({w.variant for s in scripts for w in s.work if w.revision != after}):
        message = f"This does not fit variants {', '.join(left)}, from before a redraw."
        found.append(Fault(message, "Answers to them are marked as before."))
    return tuple(found)


def _change(old: Result, new: Result) -> MarkChange | None:
    before, after = ({s.column: (s.score, s.max_score) for s in r.steps} for r in (old, new))

    def share(figures: tuple[float, float] | None) -> float:
        return -1 if figures is None else figures[0] / (figures[1] or 1)

    steps = tuple(
        c for c in before | after if abs(share(before.get(c)) - share(after.get(c))) > _UNSEEN
    )
    change = MarkChange(
        old.student.id,
        (old.score, new.score),
        (old.max_score, new.max_score),
        (old.mark, new.mark),
        (old.passed, new.passed),
        steps,
    )
    moved = any(abs(a - b) > _UNSEEN for a, b in (change.score, change.max_score, change.mark))
    return change if moved or old.passed != new.passed else None


def apply(
    built: BuiltExam,
    proposal: Proposal,
    note: str = "",
    jobs: int | None = None,
    advance: Advance = unwatched,
) -> list[Fault]:
    """Store and record the correction, print the keys again, and write the results."""
    database, after = built.database, proposal.after
    with staging(built.folder) as stage:
        record, handouts = built.record(), read_handouts(database)
        if (record.revision, frozenset(handouts)) != (proposal.before.id, proposal.dealt):
            message = "The exam was built or corrected meanwhile."
            raise InputError(Fault(message, "Run regrade again.", str(built.folder)))

        def moved(handout: Handout) -> Handout:
            fits = handout.variant.code in proposal.variants
            return replace(handout, key_revision=after.id) if fits else handout

        edition = Edition(
            replace(record, revision=after.id),
            built.enrolments(),
            {code: moved(handout) for code, handout in handouts.items()},
            lambda revision: after if revision == after.id else built.revision(revision),
        )
        out = print_papers(stage, edition, read_printed(database), ("keys",), jobs, advance)
        stage_key_answers(stage, edition)
        note = note.encode(errors="replace").decode()
        correction = Correction(proposal.before.id, after.id, note, proposal.changes)
        publish(stage, database, edition, out, lambda: add_correction(database, correction))
    return [*out.warnings, *write_results(built, mark_class(built, jobs))]


def differences(built: BuiltExam, before: str | Revision, after: str | Revision) -> list[str]:
    """The lines of the exam's files that differ, as a unified diff."""
    from difflib import unified_diff

    from stepmark.tables.text import decode_text

    def texts(revision: str | Revision) -> dict[str, list[str]]:
        source = (built.revision(revision) if isinstance(revision, str) else revision).source
        files = {"exam file": source.file, **source.templates}
        return {name: decode_text(f.data, f.name).splitlines() for name, f in files.items()}

    old, new = texts(before), texts(after)
    lines = []
    for name in (name for name in new if name in old and old[name] != new[name]):
        diff = list(unified_diff(old[name], new[name], n=0, lineterm=""))[2:]
        lines += [f"In {name}:", *(line for line in diff if not line.startswith("@@"))]
    return lines
