"""The dossier. It reads only the results record, so it computes nothing and can print any calculation."""

# Jupyter strips MathML from a notebook that it has not run itself, so a cell's HTML travels under a type of its own,
# which only the export to `calculation.html` reads.
EXPORT_TYPE = "text/vnd.beltcalc.html"
# In a notebook's metadata: marks an output as beltcalc's own, and holds where a cell's outputs stand among the steps.
OWN_OUTPUT = "beltcalc"
