"""What the cells of a user's notebook call: the public `Sheet`, its variables and formulas, and their units."""
