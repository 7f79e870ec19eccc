"""Columns of numbers from a spreadsheet's CSV file: bytes to text, to cells, to numbers."""

from .columns import read_columns

__all__ = ["read_columns"]
