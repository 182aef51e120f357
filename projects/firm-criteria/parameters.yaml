# A conveyor that is also held to a firm's own criteria, which notebook.ipynb adds. Build it with --trust.
duty: {capacity: 600 t/h}
material: {name: "Limestone, crushed", lump_size: 120 mm}
route: {length: 85 m, lift: 9 m}
idlers:
  diameter: {value: 108 mm, because: "Rolls of 89 mm, which the method chooses, turn faster than the firm allows"}

# The notebook's own inputs.
gallery:
  width: {value: 2.6 m, because: Measured between the columns of the existing gallery}
criteria:
  max_motor_loading: 90 %
