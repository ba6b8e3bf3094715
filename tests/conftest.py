import os

import pytest


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Where Coq and Chromium are meant to be installed, a test that skips has failed."""
    report = yield
    if report.skipped and os.environ.get("ZEROCERT_REQUIRE_TOOLS"):
        report.outcome = "failed"
    return report
