"""Settings shared by the test suite and by ``pytest --nbval chapters``."""

import os

import nbval.kernel
from jupyter_client import KernelManager

from press import kernels

# A progress bar appears only when a run is slow, so it must stay out of compared output.
os.environ["POOLED_PROGRESS"] = "0"
# Tests run side by side, and results must not depend on how a matrix product is split.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
# nbval has no setting for where its kernels listen.
nbval.kernel.KernelManager = lambda **options: KernelManager(**options, **kernels.address())
