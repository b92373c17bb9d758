"""Set up a local environment if there is none, and start tarvos3d. Further arguments go to it."""

import sys

from environment import hand_over, prepare

if __name__ == "__main__":
    hand_over(prepare(), "-m", "tarvos3d", *sys.argv[1:])
