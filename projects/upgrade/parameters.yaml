# An existing conveyor that carries 400 t/h, and is to carry 520. The figures are made up for this example.
# What is not given is unknown, and goes on the checklist for the site visit.
existing: yes

duty:
  capacity: {value: 520 t/h, because: The new crusher gives this much.}
  hours_per_day: 16

material:
  name: Limestone, crushed
  density: {value: 1400 kg/m3, because: Weighed on site.}
  lump_size: 80 mm

route:
  length: 140 m
  lift: 14 m

# The electrical power of the motor, against the belt scale.
measurements:
  - {capacity: 0 t/h, power: 6.1 kW, speed: 2.14 m/s}
  - {capacity: 250 t/h, power: 19.6 kW, speed: 2.14 m/s}
  - {capacity: 390 t/h, power: 27.6 kW, speed: 2.14 m/s}

# From the nameplates and the drawings.
belt:
  width: 800 mm
  speed: 2.14 m/s
  type: EP 400/3
  top_cover: 4 mm
  bottom_cover: 2 mm
idlers:
  trough_angle: 30 deg
  diameter: 108 mm
  carry_pitch: 1.2 m
  return_pitch: 3 m
motor:
  power: 30 kW
  speed: 1470 rpm
  efficiency: 92 %
gear_unit:
  ratio: 18
  torque: 7 kN*m
  mounting: foot
drive:
  position: head
  wrap: 210 deg
  lagging: rubber
  starter: soft-starter
  take_up: gravity
drive_pulley:
  diameter: 500 mm
  shaft_diameter: 120 mm
tail_pulley:
  diameter: 400 mm
take_up:
  counterweight: 2900 kg

prices: {belt: 6, idler_set: 110, pulleys: 7, drive: 260}
