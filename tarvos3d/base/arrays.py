"""Names for the array types in annotations."""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.int64]
Bytes = NDArray[np.uint8]
Numbers = TypeVar("Numbers", float, Floats)  # for a formula that serves one orbit or many
