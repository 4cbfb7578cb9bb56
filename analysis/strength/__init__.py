"""This package estimates the strength of real towers from their members and from tests (Menezes 1988, chapter 3)."""
