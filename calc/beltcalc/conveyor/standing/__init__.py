"""A machine that is on order or that stands: its held parts, what is unknown of it, and its limits."""
