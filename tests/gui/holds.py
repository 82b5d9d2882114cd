"""Keeps chosen work from ending, so that a test can act while it runs."""

import time

from mechdraw.base.progress import report_progress
from tests.gui.user import wait_until

SOLVING = "Solving the dimensions"


class Holds:
    def __init__(self, user):
        self.user, self.words = user, set()

    def __call__(self, words):
        self.words.add(words)
        self.user.is_patient = False

    def wrapped(self, words, work):
        def held():
            while words in self.words:
                report_progress()
                time.sleep(0.002)
            return work()

        return held

    def wait_for_bar(self, words):
        bar = self.user.workspace.work
        wait_until(lambda: bar.isVisible() and bar.words.text().startswith(words))
        return bar

    def cancel(self, words):
        self.user.press(self.wait_for_bar(words).cancel)
        self.release()

    def release(self):
        self.words.clear()
        self.user.is_patient = True
        self.user.finish()
