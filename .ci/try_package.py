"""Install stepmark into a new environment outside the checkout, and run `demo` and `serve`."""

import argparse
import re
import socket
import subprocess
import sys
import tempfile
import time
import tomllib
import urllib.request
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def run(*command: object, cwd: Path) -> None:
    subprocess.run([str(part) for part in command], cwd=cwd, check=True)


def requirements(kind: str, scratch: Path) -> list[str]:
    if kind == "git":
        return [f"git+{ROOT.as_uri()}"]
    form = "--sdist" if kind == "sdist" else "--wheel"
    run(sys.executable, "-m", "build", form, "--outdir", scratch / "dist", ROOT, cwd=scratch)
    found = [str(path) for path in (scratch / "dist").iterdir()]
    if kind == "lowest":
        project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
        found += [requirement.replace(">=", "==") for requirement in project["dependencies"]]
    return found


def fetch(url: str) -> str:
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(120):
        try:
            return opener.open(url, timeout=30).read().decode(errors="replace")
        except urllib.error.HTTPError:
            raise
        except OSError:
            time.sleep(0.5)
    raise SystemExit(f"Nothing answered at {url}.")


def try_server(stepmark: Path, scratch: Path) -> None:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with subprocess.Popen([stepmark, "serve", "--port", str(port)], cwd=scratch) as server:
        try:
            front = fetch(site := f"http://127.0.0.1:{port}")
            exercise = fetch(site + re.findall(r'href="(/[^"]*crankshaft[^"]*)"', front)[0])
            if "<math" not in exercise:
                raise SystemExit("The exercise page has no formulas.")
            for path in set(re.findall(r'(?:href|src)="(/[^"]*\.(?:css|js|svg)[^"]*)"', exercise)):
                fetch(site + path.replace("&amp;", "&"))
        finally:
            server.terminate()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "kind",
        choices=["wheel", "sdist", "git", "lowest"],
        help="lowest is the wheel with each dependency at its lower bound",
    )
    kind = parser.parse_args().kind
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        programs = scratch / "venv" / "bin"
        run(sys.executable, "-m", "venv", scratch / "venv", cwd=scratch)
        install = ("install", "--quiet", "--no-compile", "--disable-pip-version-check")
        run(programs / "pip", *install, *requirements(kind, scratch), cwd=scratch)
        run(programs / "stepmark", "new", "new", cwd=scratch)
        run(programs / "stepmark", "demo", "demo", cwd=scratch)
        if not list(scratch.glob("demo/**/sheets/*.pdf")):
            raise SystemExit("The demo made no sheets.")
        try_server(programs / "stepmark", scratch)
    print(f"Installed as {kind}, demo and serve work.")


if __name__ == "__main__":
    main()
