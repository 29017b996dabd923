"""Install Chromium unless there is one: from apt where that works, else from Playwright."""

import os
import shutil
import subprocess
import sys

from playwright.sync_api import sync_playwright

from tests.harness.chromium import SETTING, find_chromium


def installed() -> str | None:
    with sync_playwright() as playwright:
        return find_chromium(playwright)


def install_with_apt() -> None:
    if not shutil.which("apt-get"):
        return
    # `sudo -n` fails rather than ask for a password; Playwright's download needs none.
    apt = ["apt-get"] if os.geteuid() == 0 else ["sudo", "-n", "apt-get"]
    if shutil.which(apt[0]):
        subprocess.run([*apt, "update"], check=False)
        subprocess.run([*apt, "install", "-y", "--no-install-recommends", "chromium"], check=False)


def install_with_playwright() -> None:
    subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=False)


def main() -> None:
    installers = [] if os.environ.get(SETTING) else [install_with_apt, install_with_playwright]
    while not (path := installed()):
        if not installers:
            sys.exit(f"No Chromium was found. Install Chromium or Chrome, and set {SETTING} to it.")
        installers.pop(0)()
    print(f"Chromium: {path}")


if __name__ == "__main__":
    main()
