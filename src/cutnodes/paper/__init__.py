"""All that knows the paper: its experiments, tables, figures, findings and their rules."""
