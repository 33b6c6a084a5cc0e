"""Finding an edge list's delimiter, header, comments and columns."""
