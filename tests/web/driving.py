"""What the browser tests do on every page."""

import os

import pytest
from playwright.sync_api import expect

from tests.support.browser import CHROMIUM

IN_A_BROWSER = [
    pytest.mark.skipif(
        not (CHROMIUM or os.environ.get("STRESSFIELD_NEEDS_BROWSER")),
        reason="the page's browser tests need Chromium on the PATH, or STRESSFIELD_BROWSER",
    ),
    pytest.mark.xdist_group("browser"),
]
expect.set_options(timeout=30_000)


def step(page, name):
    page.get_by_role("navigation", name="Steps").get_by_role("link", name=name).click()


def open_job(page, name):
    step(page, "Open")
    page.get_by_role("link", name=name, exact=True).click()


def upload(page, name, text):
    page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "text/csv", "buffer": text.encode()})


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def shown_rows(page):
    return [
        text.split("\t")[0] for text in page.locator("table.sortable tbody:visible tr:first-child").all_inner_texts()
    ]
