"""Finding the outside programs that some tests need."""

import os
import shutil

import pytest


def require(label, *names):
    """The path of the first of `names` that is installed. Without one, skip the test, or fail it on CI."""
    for name in names:
        if path := shutil.which(name):
            return path
    message = f"{label} is not installed (looked for {', '.join(names)} on PATH)"
    if os.environ.get("CI", "").lower() == "true":
        pytest.fail(message)
    pytest.skip(message)


def libreoffice():
    return require("LibreOffice", "soffice", "libreoffice")


def chromium():
    return require("Chromium", "chromium", "chromium-browser", "google-chrome")
