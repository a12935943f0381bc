"""Who gets in: the students' private links, and the secret of the desk.

A secret stands after the `#` of its link, which browsers send to no server and in no referrer.
"""

import re
import secrets
from urllib.parse import urlsplit

from stepmark.errors import Fault, InputError
from stepmark.store.handin import read_settings, write_settings
from stepmark.store.links import Link, find_link, read_links, write_links
from stepmark.tables.write import Value, write_csv
from stepmark.workflows.built import BuiltExam

DEFAULT_URL = "http://127.0.0.1:8000"

# 26 of these hold 130 bits. There is no sign that a mail program would leave out of a link.
_LETTERS = "abcdefghjkmnpqrstvwxyz0123456789"
_LENGTH = 26
_SECRET = re.compile(f"[{_LETTERS}]{{{_LENGTH}}}")


def _new_secret() -> str:
    return "".join(secrets.choice(_LETTERS) for _ in range(_LENGTH))


def secret_in(text: str) -> str:
    """The secret of a pasted link, or one given alone. Empty if there is none."""
    secret = "".join(text.rpartition("#")[2].split()).lower().strip(".,;<>()\"'")
    return secret if _SECRET.fullmatch(secret) else ""


def check_url(url: str) -> str:
    """The address that visitors use, without a last slash."""
    try:
        parts = urlsplit(url := url.strip().rstrip("/"))
        is_sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        is_sound = False
    if not is_sound or re.search(r"[\s?#@;%]", url):
        remedy = "Write it as https://exams.example.edu or https://example.edu/exam."
        raise InputError(Fault("This is not a site's address.", remedy, field="--url", value=url))
    return parts.geturl()


def is_local(url: str) -> bool:
    return urlsplit(url).hostname in ("127.0.0.1", "::1", "localhost", "0.0.0.0", "::")


def site_url(built: BuiltExam) -> str:
    """Where the exam was last served."""
    return read_settings(built.database).get("url") or DEFAULT_URL


def desk_secret(built: BuiltExam, reissue: bool = False) -> str:
    if not reissue and (secret := read_settings(built.database).get("desk_secret")):
        return secret
    with built.database.write():
        if reissue or not read_settings(built.database).get("desk_secret"):
            write_settings(built.database, desk_secret=_new_secret())
        return read_settings(built.database)["desk_secret"]


def desk_link(built: BuiltExam, url: str) -> str:
    return f"{url}/desk/enter#{desk_secret(built)}"


def links(built: BuiltExam) -> dict[str, Link]:
    """By student. Whoever is on the roster with a variant and has no link yet gets one."""
    with built.database.write():
        known = read_links(built.database)
        sitting = (e.student.id for e in built.enrolments() if e.variant and e.listed)
        write_links(built.database, {s: _new_secret() for s in sitting if s not in known})
        return read_links(built.database)


def link_text(link: Link, url: str) -> str:
    return f"{url}/exam#{link.token}"


def link_for(built: BuiltExam, text: str) -> Link | None:
    token = secret_in(text)
    return find_link(built.database, token) if token else None


def reissue(built: BuiltExam, student_id: str) -> None:
    """The old link stops working at once, in open pages too. The student's answers stay."""
    enrolment = built.enrolment(student_id)
    if not enrolment.variant:
        raise InputError(Fault("This student has no sheet of their own.", value=student_id))
    write_links(built.database, {enrolment.student.id: _new_secret()})


def links_csv(built: BuiltExam, url: str) -> bytes:
    """A table for a mail merge."""
    found = links(built)
    students = (e.student for e in built.enrolments() if e.listed and e.student.id in found)
    rows: list[list[Value]] = [
        [s.id, s.name, s.email, link_text(found[s.id], url)] for s in students
    ]
    return write_csv([["id", "name", "email", "link"], *rows])
