"""Each command's arguments and help. Nothing here imports NumPy."""
