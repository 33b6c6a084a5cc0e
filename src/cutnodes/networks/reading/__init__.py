"""From a file to its edges. `reader.py` leads: decode, detect the format, and read it."""
