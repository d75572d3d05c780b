"""`python -m warpbeam`."""

from warpbeam.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
