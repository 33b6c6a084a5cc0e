"""The formats with a line for each edge or node, in columns that the format fixes."""
