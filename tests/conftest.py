import gc
import os

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# The matrices are tiny: threads would only fight the other test workers.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest

from tests.running import run  # noqa: F401


def pytest_collection_finish():
    """The collected tests live to the end, so the garbage collector need not walk through them again and again."""
    gc.collect()
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def _application_with_widgets(qapp):
    """A command that writes a PDF would start an application with no widgets, and a later window would crash in it."""
