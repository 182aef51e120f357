# A yard conveyor whose travelling tripper builds a long stockpile.
duty:
  capacity: 900 t/h
  peak_capacity: 1100 t/h
material:
  name: Limestone, crushed
route:
  length: 260 m
  lift: 1.5 m
tripper:
  start: 90 m
  end: 250 m
  lift: 5 m
