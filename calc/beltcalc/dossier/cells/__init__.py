"""An executed notebook's Markdown cells and outputs, set among the steps of its sheet. All of it is users' content."""
