"""Headless Chromium, with waits for what the page shows."""
import os
import shutil
import time

from selenium import webdriver
from selenium.common.exceptions import NoSuchElementException, StaleElementReferenceException
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

PATIENCE = 40  # In seconds. It only ends a test that fails.

FLAGS = ["--headless", "--disable-gpu", "--disable-dev-shm-usage", "--no-first-run",
         "--disable-quic", "--disable-background-networking", "--disable-component-update",
         "--disable-sync", "--no-proxy-server",
         "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]


def program(name):
    path = shutil.which(name)
    assert path, f"{name} is not on the PATH; `./dev test` installs it"
    return path


class Browser:
    def __init__(self, width=1400, height=900):
        options = webdriver.ChromeOptions()
        options.binary_location = program("chromium")
        options.ignore_local_proxy_environment_variables()
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        for flag in FLAGS + ["--no-sandbox"] * (os.geteuid() == 0):
            options.add_argument(flag)
        self.driver = webdriver.Chrome(service=Service(program("chromedriver")), options=options)
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.driver.quit()

    def open(self, address):
        self.driver.get("about:blank")
        self.driver.get(address)

    def until(self, read, is_right=bool):
        """The page redraws as answers come, so an element may be missing or replaced meanwhile."""
        deadline = time.monotonic() + PATIENCE
        while True:
            try:
                if is_right(seen := read()):
                    return seen
            except (NoSuchElementException, StaleElementReferenceException) as error:
                seen = error.msg
            assert time.monotonic() < deadline, f"saw {seen!r}; errors: {self.texts('.error')}"
            time.sleep(0.02)

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def element(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def texts(self, selector):
        """With all white space as single spaces."""
        return [" ".join(text.split()) for text in self.run(
            "return [...document.querySelectorAll(arguments[0])]"
            ".map(each => each.localName === 'input' ? each.value : each.innerText)", selector)]

    def expect(self, selector, *texts):
        """Waits until the elements have exactly these texts."""
        self.until(lambda: self.texts(selector), lambda seen: seen == list(texts))

    def expect_in(self, selector, *parts):
        self.until(lambda: " ".join(self.texts(selector)),
                   lambda seen: all(part in seen for part in parts))

    def place(self, selector, across, down):
        return self.until(lambda: self.run("""
            const element = document.querySelector(arguments[0]);
            element?.scrollIntoView({block: 'nearest'});
            const box = element?.getBoundingClientRect();
            return box?.width && {x: box.x + box.width * arguments[1],
                                  y: box.y + box.height * arguments[2]};""",
                                           selector, across, down))

    def mouse(self, action, place):
        self.driver.execute_cdp_cmd("Input.dispatchMouseEvent", {
            "type": f"mouse{action}", "button": "left", "clickCount": 1, **place})

    def click(self, selector, across=0.5, down=0.5):
        """At that share of the element's width and height."""
        place = self.place(selector, across, down)
        for action in "Moved", "Pressed", "Released":
            self.mouse(action, place)

    def press(self, *keys):
        self.driver.switch_to.active_element.send_keys(*keys)

    def colors(self, canvas, across, down):
        """As "rrggbbaa": two pixels at that share of its size, since one may be on a grid line."""
        return [bytes(color).hex() for color in self.run("""
            const canvas = document.querySelector(arguments[0]);
            return !canvas ? [] : [0, 2].map(by => [...canvas.getContext('2d').getImageData(
                canvas.width * arguments[1] + by, canvas.height * arguments[2] + by, 1, 1).data]);
            """, canvas, across, down)]

    def expect_color(self, canvas, across, down, color):
        self.until(lambda: self.colors(canvas, across, down), lambda seen: color in seen)

    def complaints(self):
        """What the browser has logged since the last time: exceptions, and refused loads."""
        return [entry["message"] for entry in self.driver.get_log("browser")]
