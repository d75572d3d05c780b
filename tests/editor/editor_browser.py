"""The editor's page in Chromium, on a server of its own."""

import contextlib
import re
import tomllib
from urllib.parse import urlsplit

from warpbeam.editor.server import running

LAPTOP = {"width": 1366, "height": 768}


class OpenEditor:
    """`faults` collects the page's errors, dialogs and requests to other addresses."""

    def __init__(self, browser, folder, file, jobs=True, **device):
        self.folder, self.file, self.faults, self.port = folder, file, [], 0
        # An animation without a graphics card would take all of a processor.
        self.context = browser.new_context(**{"viewport": LAPTOP, "reduced_motion": "reduce", **device})
        self.page = self.context.new_page()
        self.page.set_default_timeout(120_000)  # On a busy machine, a job may wait long for its turn.
        self._server, self._expected = contextlib.ExitStack(), ()
        self.page.on("console", self._log)
        self.page.on("pageerror", self.faults.append)
        self.page.on("dialog", lambda dialog: (self.faults.append(dialog.message), dialog.dismiss()))
        self.page.on("request", self._check_address)
        if not jobs:
            self.page.route("**/api/jobs", lambda _: None)

    def _log(self, message):
        if message.type == "error" and not any(words in message.text for words in self._expected):
            self.faults.append(message.text)

    def _check_address(self, request):
        if not request.url.startswith((f"http://127.0.0.1:{self.port}/", "data:", "blob:")):
            self.faults.append(request.url)

    def expect_failed_requests(self, *reasons):
        """Chromium logs each request that fails, such as "status of 409" or "net::ERR_"."""
        self._expected += reasons

    def restart(self):
        """Starts a server, on the same port as the last, and opens its address."""
        self.stop()
        address = self._server.enter_context(running(self.folder, self.file, self.port))
        self.port = urlsplit(address).port
        self.page.goto(address)
        self.settle()

    def stop(self):
        self._server.close()

    def close(self):
        self.context.close()
        self.stop()

    def settle(self):
        """Waits for the answer to every edit."""
        self.page.wait_for_selector("body[data-busy=false]")

    def factor(self):
        """The first figure of the buckling tab, once it is current."""
        self.settle()
        return float(self.page.inner_text("#headline:not(.stale) .facts b"))

    def text(self):
        self.settle()
        return self.page.input_value("#panel-text textarea")

    def type_into(self, label, text):
        field = self.page.get_by_label(label, exact=True).filter(visible=True)
        field.fill(text)
        field.press("Enter")
        self.settle()

    def press_button(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()
        self.settle()

    def press_keys(self, *keys):
        """Presses each named key, such as "Tab" or "Control+End", and types any other text."""
        for key in keys:
            is_named = re.fullmatch(r"(\w+\+)*(Enter|Tab|Escape|Delete|Home|End|Arrow\w+)", key)
            (self.page.keyboard.press if is_named else self.page.keyboard.type)(key)

    def paste(self, text):
        self.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.page.keyboard.press("ControlOrMeta+v")

    def tables(self):
        return tomllib.loads(self.text())

    def drawn(self, name, index=0):
        """The object of the elevation whose label starts with this name."""
        return self.page.locator(f'.elevation .object[aria-label^="{name}"]').nth(index)

    def middle(self, locator):
        box = locator.bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def along(self, share):
        """The pixel at this share of the member's length."""
        return self.page.eval_on_selector(
            ".elevation .steel", f"steel => steel.getBoundingClientRect().x + {share} * steel.getBBox().width"
        )

    def drag(self, locator, x=None, y=None, drop=True):
        """From the middle of an element to a pixel. A coordinate that is left out stays."""
        start = self.middle(locator)
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(start[0] if x is None else x, start[1] if y is None else y, steps=3)
        if drop:
            self.page.mouse.up()
        self.settle()
