"""The workbench: a local web page over one project folder. It reads the record and the declarations."""
