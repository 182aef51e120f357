"""What the workbench's templates lay out: selections from a state, in the page's language."""
