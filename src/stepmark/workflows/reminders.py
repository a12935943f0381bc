"""What makes the marks differ from those that the class has earned, until someone acts."""

from stepmark.errors import Fault, some_of
from stepmark.store.submissions import KEY_ANSWERS, imported_from, only_set_aside
from stepmark.workflows.built import BuiltExam
from stepmark.workflows.collect import unread_forms


def reminders(built: BuiltExam) -> list[Fault]:
    found = []
    if imported_from(built.database, KEY_ANSWERS):
        message = "These marks are a trial with the keys, and nobody's own."
        found.append(Fault(message, "The trial ends by itself when real answers come in."))
    for path in unread_forms(built):
        message = "The answers typed into this table have not been read yet."
        found.append(Fault(message, f"Run stepmark grade {built.folder}", str(path)))
    if students := only_set_aside(built.database):
        message = f"Answers came in from {some_of(students)}, but none could be marked."
        remedy = (
            f"stepmark review {built.folder} ID says why. Correct the file, and grade it again."
        )
        found.append(Fault(message, remedy))
    return found
