"""Tables: their delimiter, header and comments, and the edge list or matrix that they hold."""
