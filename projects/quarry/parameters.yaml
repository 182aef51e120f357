# What the conveyors of conveyors.csv share. Build them all with: beltcalc batch . conveyors.csv --standardise
method: iso5048
duty: {capacity: 300 t/h, hours_per_day: 10}
material: {name: "Gypsum, broken"}
route: {length: 30 m}
# Placeholders, in any one currency: put in your own.
prices: {belt: 6, idler_set: 110, pulleys: 7, drive: 260, energy: 0.15}
