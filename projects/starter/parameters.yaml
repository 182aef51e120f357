# The brief. Capacity, material and length are enough: the rest is chosen or assumed, and the dossier says which.
# Every quantity needs its unit, and any usual one will do. `beltcalc check .` shows the result at once.

method: iso5048  # or rulmeca, csn263102, cema, light-belt, given-pull

duty:
  capacity: 450 t/h
  # hours_per_day: 16
  # temperature: 20 °C

material:
  name: Salt, common dry, fine  # `beltcalc catalog materials` lists them; or give a density
  # density: 1.2 t/m3
  # lump_size: 50 mm

route:
  length: 40 m  # along the belt
  # lift: 5 m   # negative if the conveyor falls
  # For a route that bends, give sections from the tail in place of length and lift:
  # sections:
  #   - {length: 100 m, lift: 0 m}
  #   - {length: 60 m, lift: 12 m}

# as_built: A    # once revision A is on order, this holds its parts
# existing: yes  # for a conveyor that stands: what is not given is then unknown

# Anything that would be chosen can be given, plainly or with a reason:
# belt:
#   width: {value: 1000 mm, because: The plant keeps spares in this width.}
# drive:
#   take_up: gravity
#   reducer: helical  # designs the gearbox; the default, gear-unit, buys one
