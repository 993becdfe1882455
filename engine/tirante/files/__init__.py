"""Bytes to tables and back. Every table that a user gives enters through `reader.read_table`."""
