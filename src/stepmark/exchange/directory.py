"""Match the people that a file names with the students of an exam."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from stepmark.exchange.people import Person, id_key, plain_words
from stepmark.exchange.roster import Student


@dataclass(frozen=True)
class Match:
    """`rival` is another student whom the same row also points to."""

    student: Student
    by: Literal["id", "email", "name"]
    rival: Student | None = None


def name_key(name: str) -> str:
    return " ".join(sorted(plain_words(name).split()))


class Directory:
    """Looks students up in constant time. An email or name that two share finds neither."""

    def __init__(self, students: Iterable[Student]) -> None:
        self._ids: dict[str, Student] = {}
        self._emails: dict[str, list[Student]] = defaultdict(list)
        self._names: dict[str, list[Student]] = defaultdict(list)
        for student in students:
            self.add(student)

    def add(self, student: Student) -> None:
        self._ids[id_key(student.id)] = student
        self._emails[student.email.casefold()].append(student)
        self._names[name_key(student.name)].append(student)

    def with_id(self, text: str) -> Student | None:
        return self._ids.get(id_key(text))

    def with_name(self, name: str) -> Student | None:
        return _only(self._names, name_key(name))

    def with_email(self, email: str) -> Student | None:
        """By the roster's address; or by an id that is the address, or its part before the @."""
        if found := _only(self._emails, email.casefold()) or self.with_id(email):
            return found
        local = self.with_id(email.partition("@")[0])
        return local if local and not local.email else None

    def match(self, person: Person) -> Match | None:
        """A name alone counts only where nothing else that the row gives speaks against it."""
        by_id = next(filter(None, map(self.with_id, person.ids)), None)
        by_email = self.with_email(person.email) if person.email else None
        by_name = self.with_name(person.name)
        if by_id:
            rival = by_email or (by_name if by_id.name else None)
            return Match(by_id, "id", rival if rival != by_id else None)
        if by_email:
            return Match(by_email, "email")
        if any("@" not in text for text in person.ids):
            return None
        if not person.ids and (found := self.with_id(person.name)):
            return Match(found, "id")  # a column headed "student" may hold either
        if by_name and not (person.email and by_name.email):
            return Match(by_name, "name")
        return None


def _only(index: dict[str, list[Student]], key: str) -> Student | None:
    found = index.get(key, [])
    return found[0] if key and len(found) == 1 else None
