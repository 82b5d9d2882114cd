import os

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# The matrices are tiny: threads would only fight the other test workers.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


from tests.running import run  # noqa: F401
