"""What goes on to the buyer and to the civil engineer: the bill of materials, and the loads on the structure."""
