"""What is printed, and in which order: the steps as blocks, like parts side by side, chapters and symbols."""
