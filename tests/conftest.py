import matplotlib
import pytest

import udyn
from udyn.systems import SYSTEMS, snapshot

matplotlib.use("Agg")


@pytest.fixture(scope="session")
def spiral():
    return snapshot(SYSTEMS["linear2d"], 4000, seed=3)


@pytest.fixture(scope="session")
def quick_swd():
    return udyn.SWD(matching_warmup=150, matching_steps=200, identification_steps=5, device="cpu")
