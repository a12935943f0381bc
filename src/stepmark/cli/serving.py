"""`serve`, and what goes with it: `links`, `schedule`, `desk` and `backup`."""

import sys
import threading
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from stepmark.cli.options import Folder
from stepmark.cli.terminal import show, warn
from stepmark.errors import Fault, InputError

if TYPE_CHECKING:
    from stepmark.web.served import ServedExam
    from stepmark.workflows.built import BuiltExam

Url = Annotated[
    str, typer.Option(help="The site's address. By default, where the exam was last served.")
]


def serve(
    folder: Annotated[
        Path | None,
        typer.Argument(metavar="DIR", help="A built exam. Left out, there is only practice."),
    ] = None,
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free one.")] = 8000,
    host: Annotated[str, typer.Option(help="Where to listen.")] = "127.0.0.1",
    url: Annotated[str, typer.Option(help="The public address, behind a reverse proxy.")] = "",
    templates: Annotated[
        list[Path] | None,
        typer.Option(metavar="FOLDER", help="Your own templates to practise. May be repeated."),
    ] = None,
    library: Annotated[bool, typer.Option(help="Offer the built-in templates too.")] = True,
    practice: Annotated[
        Literal["auto", "on", "off"],
        typer.Option(help="auto withholds the exam's templates until it has closed for everyone."),
    ] = "auto",
) -> None:
    """Serve practice in the browser and, for a built exam, hand-in and the instructor's desk.

    Example: stepmark serve built --url https://exams.example.edu
    """
    from stepmark.store.database import FILE_NAME
    from stepmark.web.served import ServedExam
    from stepmark.web.server import Server
    from stepmark.web.shelf import stock
    from stepmark.web.site import Site
    from stepmark.workflows import access
    from stepmark.workflows.built import BuiltExam

    url = url and access.check_url(url)
    if folder and not (folder / FILE_NAME).exists() and any(folder.glob("*.y*ml")):
        remedy = "Give the folder that stepmark build wrote, or practise these with --templates."
        raise InputError(Fault("There is no built exam here.", remedy, str(folder)))
    if practice == "off" and not folder:
        raise InputError(Fault("With no exam and no practice, there is nothing to serve."))
    # It is never closed here: at Ctrl+C, other threads may be using their connections.
    built = BuiltExam(folder) if folder else None
    shelf = stock(templates or (), library and practice != "off")
    warn(shelf.warnings)
    exam = ServedExam(built) if built else None
    server = Server(Site(shelf, exam, practice, url), host, port)
    if not url and host not in ("127.0.0.1", "::1", "localhost"):
        message = "Without HTTPS, links and answers cross the network unencrypted."
        warn([Fault(message, "Put a reverse proxy before it, and give its address with --url.")])
    if built:
        _announce(built, url or server.address)
    else:
        show(f"Practice: {len(shelf.templates)} exercises, and no exam.")
    show(f"Serving {url + ' on ' if url else ''}{server.address} (Ctrl+C stops it)")
    if exam:
        threading.Thread(target=_prepare, args=(exam,), daemon=True).start()
    server.run()


def _prepare(exam: "ServedExam") -> None:
    if count := exam.prepared.prepare_all():
        show(f"Papers ready to open: {count}")


def _announce(built: "BuiltExam", url: str) -> None:
    from stepmark.store.handin import write_settings
    from stepmark.workflows import access

    write_settings(built.database, url=url)
    link = access.desk_link(built, url)
    show(built.exam().title)
    _show_schedule(built)
    show(f"Links:  stepmark links {built.folder}")
    # Where the output is not a terminal it is probably a log, which is no place for a secret.
    show(f"Desk:   {link if sys.stdout.isatty() else f'stepmark desk {built.folder}'}")


def links(
    folder: Folder,
    url: Url = "",
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="By default, links.csv in DIR.")
    ] = None,
    reissue: Annotated[
        list[str] | None,
        typer.Option(metavar="ID", help="Give this student a new link. May be repeated."),
    ] = None,
) -> None:
    """Write each student's private link into a table for a mail merge.

    Example: stepmark links built --url https://exams.example.edu
    """
    from stepmark.tables.write import wants_workbook
    from stepmark.workflows import access
    from stepmark.workflows.built import BuiltExam
    from stepmark.workflows.staging import write_whole

    with BuiltExam(folder) as built:
        url = access.check_url(url) if url else access.site_url(built)
        built.check_targets(path := output or built.folder / "links.csv")
        wants_workbook(path, can=False)
        students = [built.enrolment(student).student.id for student in reissue or ()]
        for student in students:
            access.reissue(built, student)
            show(f"{student}: {access.link_text(access.links(built)[student], url)}")
        write_whole(path, access.links_csv(built, url))
    show(f"Wrote {path}, with links to {url}. Whoever has a link can write on that paper.")
    if access.is_local(url):
        message = "These links work only on this computer."
        warn([Fault(message, "For a class, give the site's address with --url.")])


def schedule(
    folder: Folder,
    opens: Annotated[
        str | None, typer.Option(metavar="TIME", help='"2027-06-14 09:00", now or none.')
    ] = None,
    closes: Annotated[str | None, typer.Option(metavar="TIME", help="Likewise.")] = None,
    extend: Annotated[
        list[str] | None,
        typer.Option(metavar="ID=MINUTES", help="One student's extra time. May be repeated."),
    ] = None,
    release: Annotated[
        bool | None,
        typer.Option("--release/--no-release", help="Show students their marks and keys, or stop."),
    ] = None,
) -> None:
    """Show or set when an exam is open in the browser. A running server follows at once.

    Example: stepmark schedule built --closes "2027-06-14 11:00" --extend 104233=30
    """
    from stepmark.store.handin import read_schedule
    from stepmark.workflows import schedule as times
    from stepmark.workflows.built import BuiltExam

    with BuiltExam(folder) as built:
        with built.database.write():
            if release is False:
                times.release(built, False)
            if opens is not None or closes is not None:
                old = read_schedule(built.database)
                start = old.opens if opens is None else times.read_time(opens, "--opens")
                end = old.closes if closes is None else times.read_time(closes, "--closes")
                times.set_times(built, start, end)
            for student, _, minutes in (text.rpartition("=") for text in extend or ()):
                if not student:
                    raise typer.BadParameter("Write it as ID=MINUTES.", param_hint="--extend")
                times.extend(built, student, times.read_minutes(minutes))
            if release:
                times.release(built)
        _show_schedule(built)


def _show_schedule(built: "BuiltExam") -> None:
    from stepmark.store.handin import read_schedule

    def local(moment: datetime | None) -> str:
        return moment.astimezone().strftime("%Y-%m-%d %H:%M %Z") if moment else ""

    times = read_schedule(built.database)
    show(f"Opens:  {local(times.opens) or 'at once'}")
    show(f"Closes: {local(times.closes) or 'not until you set a time'}")
    for student, minutes in times.extensions.items():
        show(f"        {student} has {minutes} minutes more")
    show(f"Marks:  {'released ' + local(times.released) if times.released else 'not released'}")


def desk(
    folder: Folder,
    url: Url = "",
    reissue: Annotated[
        bool, typer.Option("--reissue", help="Make a new secret, and sign everyone out.")
    ] = False,
) -> None:
    """Show the secret link to the instructor's desk.

    Example: stepmark desk built
    """
    from stepmark.workflows import access
    from stepmark.workflows.built import BuiltExam

    with BuiltExam(folder) as built:
        url = access.check_url(url) if url else access.site_url(built)
        access.desk_secret(built, reissue)
        show(access.desk_link(built, url))


def backup(
    folder: Folder,
    target: Annotated[Path, typer.Argument(metavar="COPY", help="A new folder.")],
) -> None:
    """Copy an exam's variants, answers and scores, safely even while it is being served.

    Example: stepmark backup built backups/june-1030
    """
    from stepmark.store.backup import back_up
    from stepmark.workflows.built import BuiltExam

    with BuiltExam(folder) as built:
        show(f"Wrote {back_up(built.database, target)}")
