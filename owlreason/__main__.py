"""`python -m owlreason`."""

from owlreason.cli import console

if __name__ == "__main__":
    console()
