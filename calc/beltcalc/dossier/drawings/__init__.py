"""Engineering drawings to scale. One description of a sheet is written as SVG for the dossier, and as DXF for CAD."""
