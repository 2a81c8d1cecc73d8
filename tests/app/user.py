"""Two ways to use a running server: a browser tab, and bare requests."""

import json
from http.client import HTTPConnection
from urllib.parse import urlsplit

PATIENCE = 120_000  # ms; the first test may have to wait for the compiler


class Client:
    def __init__(self, url):
        self.host, self.root = urlsplit(url)[1:3]

    def request(self, method, path, body=None, **headers):
        connection = HTTPConnection(self.host)
        try:
            connection.request(method, path, body, headers)
            response = connection.getresponse()
            return response.status, response.read(), response.headers
        finally:
            connection.close()

    def answer(self, name, /, **body):
        code, content, _ = self.request("POST", f"{self.root}call/{name}", json.dumps(body))
        return code, json.loads(content)

    def call(self, name, /, **body):
        code, answer = self.answer(name, **body)
        assert code == 200, answer
        return answer

    def settled(self):
        while (status := self.call("status"))["progress"]:
            pass
        return status

    def change(self, change, **body):
        self.call("change", change=change, revision=self.settled()["revision"], **body)
        return self.settled()


class User:
    def __init__(self, browser, url, step=""):
        from playwright.sync_api import expect

        expect.set_options(timeout=PATIENCE)
        self.expect, self.faults = expect, []
        context = browser.new_context(viewport={"width": 1366, "height": 768})
        context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.page = page = context.new_page()
        page.set_default_timeout(PATIENCE)
        page.on("pageerror", self.faults.append)
        page.on("console", lambda x: "Failed to load" in x.text or self.faults.append(x.text))
        page.on("dialog", lambda dialog: (self.faults.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda one: one.url.startswith(url) or self.faults.append(one.url))
        page.goto(f"{url}#{step}")

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def go(self, step):
        self.page.locator("nav a", has_text=step).click()

    def sees(self, selector, text):
        self.expect(self.page.locator(selector).first).to_contain_text(text)

    def cell(self, row, column):
        return self.page.locator(f'.grid tr:has(th:text-is("{row}")) td').nth(column)

    def type_in(self, label, text):
        self.page.get_by_label(label, exact=True).first.select_text()
        self.page.keyboard.type(f"{text}\n")

    def paste(self, text):
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.page.keyboard.press("Control+V")

    def look_at(self, file):
        self.page.locator(".entry", has=self.page.get_by_text(file, exact=True)).first.click()
        self.sees(".editor h2", file)

    def middle(self, selector):
        """A plot may be drawn anew at any moment, so its parts are found and measured at once."""
        self.page.locator(selector).first.wait_for(state="attached")
        find = "selector => document.querySelector(selector).getBoundingClientRect()"
        box = self.page.evaluate(find, selector)
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def drag(self, start, right, down=0):
        x, y = self.middle(start) if isinstance(start, str) else start
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + right, y + down, steps=4)
        self.page.mouse.up()

    def save(self, reason, scope="This injection"):
        self.page.get_by_label("Applies to").select_option(label=scope)
        self.type_in("Reason", reason)
        self.sees(".facts", reason)
        self.expect(self.page.locator(".pending")).not_to_contain_text("Saved")

    def figures(self, label):
        """The automatic one, and the edited one if there is an edit."""
        row = self.page.locator(f'.facts tr:has(td:text-is("{label}")) td')
        return row.all_inner_texts()[1:]
