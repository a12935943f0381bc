import os

import pytest


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    """Where TeX and Chromium have been installed for the tests, a skip is a failure."""
    report = yield
    if report.skipped and os.environ.get("STEPMARK_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"Skipped: {report.longrepr}"
    return report
