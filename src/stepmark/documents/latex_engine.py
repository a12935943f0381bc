"""The user's pdflatex, run once for many documents: starting it costs more than a document."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from stepmark.documents.latex_writer import LatexWriter, join_source
from stepmark.errors import Fault, InputError

_INSTALL = (
    "On Debian or Ubuntu, install texlive-latex-base, texlive-latex-recommended, "
    "texlive-fonts-recommended and lmodern; on macOS, MacTeX; on Windows, TeX Live or MiKTeX. "
    "Or use --engine typst, which needs nothing installed."
)
_MISSING = re.compile(
    r"File `(.+?)' not found|I can't find file `(.+?)'|Font \S*?(\S+).* not (?:load|found)"
)
_SECONDS = 600


def find_pdflatex() -> str:
    if path := shutil.which("pdflatex"):
        return path
    raise InputError(Fault("The latex engine needs pdflatex, which was not found.", _INSTALL))


def compile_latex(writers: Sequence[LatexWriter]) -> tuple[bytes, list[int]]:
    """One PDF of all the documents, and the number of pages of each."""
    command = [find_pdflatex(), "-no-shell-escape", "-interaction=batchmode", "-halt-on-error"]
    # Without object streams, the PDF can be split by copying its objects as they stand.
    source = "\\pdfobjcompresslevel=0\n" + join_source(writers, "figures", fields=True)
    with tempfile.TemporaryDirectory(prefix="stepmark-") as temporary:
        folder = Path(temporary)
        (folder / "batch.tex").write_text(source, "utf-8")
        (folder / "figures").mkdir()
        for name, data in {k: v for writer in writers for k, v in writer.figures.items()}.items():
            (folder / "figures" / name).write_bytes(data)
        try:
            run = subprocess.run(
                [*command, "batch.tex"],
                cwd=folder,
                env=os.environ | {"max_print_line": "1000"},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                timeout=_SECONDS,
            )
        except (OSError, subprocess.TimeoutExpired) as error:
            raise InputError(Fault(f"pdflatex did not finish: {error}.", _INSTALL)) from error
        log_file = folder / "batch.log"
        log = (log_file.read_bytes() if log_file.exists() else run.stdout).decode(
            "utf-8", "replace"
        )
        pages = [int(count) for count in re.findall(r"^stepmark pages: (\d+)", log, re.MULTILINE)]
        if run.returncode or len(pages) != len(writers):
            raise InputError(_fault(log, writers[min(len(pages), len(writers) - 1)]))
        return (folder / "batch.pdf").read_bytes(), pages


def _fault(log: str, writer: LatexWriter) -> Fault:
    error = next((line for line in log.splitlines() if line.startswith("!")), log[-200:])
    if missing := _MISSING.search(error):
        name = next(group for group in missing.groups() if group)
        return Fault(f"Your TeX installation lacks {name}.", _INSTALL)
    document = writer.document
    return Fault(
        f"pdflatex stopped: {error.lstrip('! ').strip()}",
        "Use --engine typst, or compile the .tex file yourself to see the whole log.",
        field=document.kind or document.title,
        value=document.student_id,
    )
