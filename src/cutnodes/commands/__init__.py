"""The command line: its arguments, its terminal, and a few lines for each command."""
