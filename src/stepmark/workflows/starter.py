"""The files that a new exam starts from."""

import json
import secrets
from importlib.resources import files
from pathlib import Path

from stepmark.errors import Fault, InputError
from stepmark.templates.json_schema import json_schema

_NAMES = ("exam.yaml", "roster.csv", "notched-bar.yaml")


def write_starter(folder: Path, language: str) -> list[Path]:
    """Write them with a fresh secret seed. Nothing is written if one of them is there already."""
    starters = files("stepmark.workflows") / "starter_files"
    seed = str(10**19 + secrets.randbelow(9 * 10**19))
    texts = {
        folder / name: (starters / name)
        .read_text("utf-8")
        .replace("@SEED@", seed)
        .replace("@LANGUAGE@", language)
        for name in _NAMES
    }
    if there := [path for path in texts if path.exists()]:
        remedy = "Choose another folder, or move it away."
        raise InputError(*(Fault("This file exists already.", remedy, str(path)) for path in there))
    for kind in ("exam", "template"):
        texts[folder / "schemas" / f"{kind}.json"] = json.dumps(json_schema(kind), indent=2) + "\n"
    for path, text in texts.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")
    return list(texts)
