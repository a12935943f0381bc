"""A class sits an exam in the browser, on this computer's loopback address only.

All open their papers within ten seconds, then save every five, then hand in within ten. That is
done twice: undisturbed, and with the server killed halfway through the saving and started again.
It prints Markdown tables, and exits with 1 if a target is missed. It needs Linux or macOS.

    python -m benchmarks.load [--students 500] [--seconds 60] [--built DIR]
"""

import argparse
import asyncio
import csv
import json
import os
import platform
import random
import re
import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from collections import defaultdict
from contextlib import closing
from math import inf
from pathlib import Path
from tempfile import TemporaryDirectory

HOST = "127.0.0.1"
EXAM = """\
title: Load benchmark
seed: 1
exercises: [{template: crankshaft}, {template: miner-spectrum}]
"""
OPENING, INTERVAL, HANDING_IN = 10, 5, 10
P95_MS, MEMORY_MB = 300, 500
MOST_STUDENTS, MOST_SECONDS, SPARE_SECONDS = 900, 120, 180
STEPMARK = (sys.executable, "-m", "stepmark")


class Server:
    def __init__(self, folder: Path) -> None:
        self.folder, self.port, self.peak_mb, self.cpu = folder, 0, 0.0, 0.0
        self.process: subprocess.Popen[str] | None = None

    def start(self) -> None:
        command = (*STEPMARK, "serve", str(self.folder), "--host", HOST, "--port", str(self.port))
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        line = next(line for line in self.process.stdout if line.startswith("Serving"))
        self.port = int(line.split()[1].rpartition(":")[2])

    def wait_for_papers(self) -> None:
        began = time.monotonic()
        next(line for line in self.process.stdout if line.startswith("Papers ready"))
        self.preparing = time.monotonic() - began

    def kill(self) -> None:
        if self.process:
            os.kill(self.process.pid, signal.SIGKILL)
            _, _, used = os.wait4(self.process.pid, 0)
            self.process.returncode, self.process = -signal.SIGKILL, None
            in_bytes = used.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
            self.peak_mb = max(self.peak_mb, in_bytes / 1e6)
            self.cpu += used.ru_utime + used.ru_stime


class Browser:
    """One student's connection, kept alive if the server allows it."""

    def __init__(self, server: Server) -> None:
        self.server, self.cookies, self.streams = server, {}, None

    async def ask(self, path: str, body: dict | str | None = None) -> tuple[int, dict, bytes]:
        """A text is sent as a form, and a mapping as JSON. Status 0 is a failed connection."""
        data = (json.dumps(body) if isinstance(body, dict) else body or "").encode()
        kind = "json" if isinstance(body, dict) else "x-www-form-urlencoded"
        head = (
            f"{'GET' if body is None else 'POST'} {path} HTTP/1.1\r\nHost: {HOST}\r\n"
            f"Cookie: {'; '.join(f'{k}={v}' for k, v in self.cookies.items())}\r\n"
            f"X-Form-Token: {self.cookies.get('stepmark_form', '')}\r\n"
            f"Content-Type: application/{kind}\r\nContent-Length: {len(data)}\r\n\r\n"
        )
        try:
            if not self.streams or self.streams[0].at_eof():
                self.close()
                self.streams = await asyncio.open_connection(HOST, self.server.port)
            reader, writer = self.streams
            writer.write(head.encode() + data)
            first, *lines = (await reader.readuntil(b"\r\n\r\n")).decode().strip().split("\r\n")
            pairs = [line.split(": ", 1) for line in lines]
            content = await reader.readexactly(int(dict(pairs)["Content-Length"]))
        except (OSError, asyncio.IncompleteReadError):
            self.close()
            return 0, {}, b""
        if dict(pairs).get("Connection") == "close":
            self.close()
        self.cookies.update(v.split(";")[0].split("=", 1) for k, v in pairs if k == "Set-Cookie")
        return int(first.split()[1]), dict(pairs), content

    def close(self) -> None:
        if self.streams:
            self.streams[1].close()
        self.streams = None


class Sitting:
    """A request's time counts from when it was due, so a slow server cannot thin out its load."""

    def __init__(self, server: Server, seconds: int, is_killed: bool) -> None:
        self.server, self.seconds, self.is_killed = server, seconds, is_killed
        self.times: dict[str, list[float]] = defaultdict(list)
        self.errors: dict[str, int] = defaultdict(int)
        self.acknowledged: dict[str, dict[str, str]] = defaultdict(dict)
        self.down = (inf, inf)
        self.retries = self.lost = self.checked_at_kill = 0

    async def run(self, links: dict[str, str]) -> None:
        self.start = time.monotonic()
        students = [self.student(student, link) for student, link in links.items()]
        await asyncio.gather(*students, *([self.crash()] if self.is_killed else []))
        self.duration = time.monotonic() - self.start

    def now(self) -> float:
        return time.monotonic() - self.start

    async def crash(self) -> None:
        await asyncio.sleep(OPENING + self.seconds / 2)
        self.down = (self.now(), inf)
        self.server.kill()
        self.checked_at_kill = self.check("SELECT student, answers FROM drafts")
        await asyncio.to_thread(self.server.start)
        self.down = (self.down[0], self.now())

    def check(self, query: str) -> int:
        """Count what the file lacks of all that was acknowledged. It is read without stepmark."""
        with closing(sqlite3.connect(self.server.folder / "exam.sqlite")) as database:
            stored = {who: dict(json.loads(text)) for who, text in database.execute(query)}
        answers = [(who, *pair) for who, own in self.acknowledged.items() for pair in own.items()]
        self.lost += sum(stored.get(who, {}).get(column) != text for who, column, text in answers)
        return len(answers)

    async def timed(
        self, name: str, due: float, browser: Browser, *request: object, until: float = inf
    ) -> tuple:
        """A request that fails is tried again, unless the next one, due at `until`, comes first."""
        await asyncio.sleep(due - self.now())
        while True:
            status, headers, content = await browser.ask(*request)
            is_in_outage = self.now() >= self.down[0] and due <= self.down[1]
            if status or not is_in_outage:
                break
            self.retries += 1
            if self.now() + (pause := random.uniform(2, 4)) > until:  # as the page does
                return status, headers, content
            await asyncio.sleep(pause)
        name += " while it was down" * is_in_outage
        self.times[name].append(1000 * (self.now() - due))
        self.errors[name] += status not in (200, 303) and not (
            status == 409 and self.now() > self.down[0]
        )
        return status, headers, content

    async def student(self, student: str, link: str) -> None:
        browser, chance = Browser(self.server), random.Random(student)
        await self.timed("Follow the link", chance.uniform(0, OPENING), browser, "/exam")
        form = f"secret={link.partition('#')[2]}"
        _, headers, _ = await self.timed("Follow the link", self.now(), browser, "/exam", form)
        paper = headers["Location"]
        _, _, page = await self.timed("Open the paper", self.now(), browser, paper)
        fields = re.findall(r'<input type="text" name="([^"]+)"', page.decode())
        if not fields:
            return  # It is counted as an error.
        columns = iter(field.replace(":", ".") for field in fields)
        revision, due = 0, OPENING + chance.uniform(0, INTERVAL)

        unsent: dict[str, str] = {}
        put_off: list[float] = []

        async def send(name: str, action: str, due: float, typed: dict[str, str]) -> None:
            """Like the page, it sends all that the server has not yet acknowledged."""
            nonlocal revision
            unsent.update(typed)
            body = {"revision": revision, "answers": unsent}
            until = due + INTERVAL if action == "save" else inf
            request = browser, f"{paper}/{action}", body
            status, _, reply = await self.timed(name, due, *request, until=until)
            if not status:
                put_off.append(due)
                return
            state = json.loads(reply) if status in (200, 409) else {}
            revision = state.get("revision", revision)
            # 409 with these very answers: they were stored, and the reply died with the server.
            if status == 200 or (state and unsent.items() <= state["answers"].items()):
                self.acknowledged[student].update(unsent)
                while put_off:
                    self.times["Save while it was down"].append(1000 * (self.now() - put_off.pop()))
                unsent.clear()
            elif status == 409 and state["phase"] == "open":
                await send(name, action, due, {})

        while due < OPENING + self.seconds:
            answer = f"{chance.uniform(1, 900):.1f}".replace(".", chance.choice(".,"))
            await send("Save", "save", due, {next(columns): answer + chance.choice(("", " MPa"))})
            due += INTERVAL
        due = OPENING + self.seconds + chance.uniform(0, HANDING_IN)
        await send("Hand in", "hand-in", due, dict.fromkeys(columns, "1.5"))
        await self.timed("See the receipt", self.now(), browser, paper)
        browser.close()


def sit(built: Path, folder: Path, seconds: int, is_killed: bool) -> bool:
    folder.mkdir()
    shutil.copy(built / "exam.sqlite", folder)
    subprocess.run((*STEPMARK, "links", str(folder)), check=True, capture_output=True)
    with (folder / "links.csv").open(encoding="utf-8-sig") as file:
        links = {row["id"]: row["link"] for row in csv.DictReader(file)}
    sitting = Sitting(server := Server(folder), seconds, is_killed)
    load, own_cpu = os.getloadavg()[0], time.process_time()
    try:
        server.start()
        server.wait_for_papers()
        asyncio.run(asyncio.wait_for(sitting.run(links), OPENING + seconds + SPARE_SECONDS))
    finally:
        server.kill()
    checked = sitting.check("SELECT student, answers FROM submissions")
    print(f"\n{len(links)} students, {'killed halfway' if is_killed else 'undisturbed'}:\n")
    print("| Request | Count | Errors | Median (ms) | p95 (ms) | Slowest (ms) |")
    print("|---|--:|--:|--:|--:|--:|")
    p95 = {}
    for name, times in sitting.times.items():
        times.sort()
        median, p95[name] = times[len(times) // 2], times[int(len(times) * 0.95)]
        figures = f"{median:.0f} | {p95[name]:.0f} | {times[-1]:.0f}"
        print(f"| {name} | {len(times)} | {sitting.errors[name]} | {figures} |")
    print("\n| Measure | Value |\n|---|--:|")
    if is_killed:
        print(f"| Down, until it listened again | {sitting.down[1] - sitting.down[0]:.1f} s |")
        print(f"| Connections that failed meanwhile, and were retried | {sitting.retries} |")
        print(f"| Acknowledged answers looked for after the kill | {sitting.checked_at_kill} |")
    print(f"| Acknowledged answers looked for at the end | {checked} |")
    print(f"| Missing | {sitting.lost} |")
    print(f"| Preparing the papers, before the exam | {server.preparing:.0f} s |")
    print(f"| Server's peak memory | {server.peak_mb:.0f} MB |")
    print(f"| Length of the sitting | {sitting.duration:.0f} s |")
    print(f"| Server's CPU time, with start and preparing | {server.cpu:.0f} s |")
    print(f"| Students' CPU time | {time.process_time() - own_cpu:.0f} s |")
    print(f"| Load average, before and after | {load:.1f}, {os.getloadavg()[0]:.1f} |", flush=True)
    is_fast = max(p95["Save"], p95["Hand in"]) < P95_MS and server.peak_mb < MEMORY_MB
    return is_fast and not sitting.lost and not any(sitting.errors.values())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--students", type=int, default=500)
    parser.add_argument("--seconds", type=int, default=60, help="of everyone saving at once")
    parser.add_argument("--built", type=Path, help="keep the built exam here, and use it again")
    options = parser.parse_args()
    if not (1 <= options.students <= MOST_STUDENTS and 10 <= options.seconds <= MOST_SECONDS):
        parser.error(f"Give 1 to {MOST_STUDENTS} students, and 10 to {MOST_SECONDS} seconds.")
    with TemporaryDirectory(prefix="stepmark-load-") as name:
        scratch = Path(name)
        built = options.built or scratch / "built"
        (scratch / "exam.yaml").write_text(EXAM, "utf-8")
        build = ("build", scratch / "exam.yaml", "--count", str(options.students), "-o", built)
        if not (built / "exam.sqlite").exists():
            subprocess.run((*STEPMARK, *build, "--engine", "none"), check=True, stdout=sys.stderr)
        print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
        met = [sit(built, scratch / f"run-{n}", options.seconds, bool(n)) for n in range(2)]
    targets = f"p95 of saving and handing in under {P95_MS} ms, under {MEMORY_MB} MB, no errors"
    print(f"\nTargets ({targets}, nothing missing): {'met' if all(met) else 'MISSED'}")
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
