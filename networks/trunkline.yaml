# Gas and condensate through 100 km of 28 in trunkline, from a subsea field in 310 m of water to the shore.
# The fluid and the seabed are invented: a shelf, a bank at 33 km, a trench at 60 km and a rough shore approach.
fluid:
  model: compositional
  composition: {N2: 1.2, CO2: 2.3, C1: 86.5, C2: 5.2, C3: 2.4, iC4: 0.4, nC4: 0.7, iC5: 0.25, nC5: 0.25,
                C6: 0.22, C7-9: 0.4, C10+: 0.18}
  pseudo_components:
    C7-9: {specific_gravity: 0.75, molar_mass: 105 g/mol}
    C10+: {specific_gravity: 0.82, molar_mass: 185 g/mol}
  water_cut: 8 %  # water that condenses from the gas
nodes:
  FIELD: {type: source, gas_rate: 20 MSm3/d, temperature: 55 degC}
  SHORE: {type: separator, pressure: 75 bara}
links:
  trunkline:
    type: flowline
    from: FIELD
    to: SHORE
    diameter: 26.2 in  # the bore
    roughness: 0.03 mm
    u_value: 15 W/m2/K  # partly sunk in the seabed
    wall: [{material: steel, thickness: 23 mm}, {material: concrete, thickness: 50 mm}]
    ambient: 6 degC
    profile: [
      [0 km, -310 m], [0.75 km, -310 m], [1.5 km, -312 m], [2.25 km, -315 m], [3 km, -314 m],
      [3.75 km, -316 m], [4.5 km, -314 m], [5.25 km, -312 m], [6 km, -317 m], [6.75 km, -319 m],
      [7.5 km, -316 m], [8.25 km, -317 m], [9 km, -319 m], [9.75 km, -323 m], [10.5 km, -321 m],
      [11.25 km, -319 m], [12 km, -325 m], [12.75 km, -322 m], [13.5 km, -325 m], [14.25 km, -322 m],
      [15 km, -322 m], [15.75 km, -316 m], [16.5 km, -318 m], [17.25 km, -311 m], [18 km, -310 m],
      [18.75 km, -310 m], [19.5 km, -317 m], [20.25 km, -309 m], [21 km, -306 m], [21.75 km, -304 m],
      [22.5 km, -308 m], [23.25 km, -303 m], [24 km, -303 m], [24.75 km, -300 m], [25.5 km, -289 m],
      [26.25 km, -294 m], [27 km, -287 m], [27.75 km, -280 m], [28.5 km, -284 m], [29.25 km, -278 m],
      [30 km, -274 m], [30.75 km, -271 m], [31.5 km, -274 m], [32.25 km, -266 m], [33 km, -259 m],
      [33.75 km, -273 m], [34.5 km, -262 m], [35.25 km, -268 m], [36 km, -274 m], [36.75 km, -263 m],
      [37.5 km, -271 m], [38.25 km, -283 m], [39 km, -279 m], [39.75 km, -279 m], [40.5 km, -285 m],
      [41.25 km, -284 m], [42 km, -291 m], [42.75 km, -292 m], [43.5 km, -293 m], [44.25 km, -305 m],
      [45 km, -306 m], [45.75 km, -312 m], [46.5 km, -315 m], [47.25 km, -323 m], [48 km, -325 m],
      [48.75 km, -328 m], [49.5 km, -329 m], [50.25 km, -332 m], [51 km, -343 m], [51.75 km, -344 m],
      [52.5 km, -343 m], [53.25 km, -350 m], [54 km, -347 m], [54.75 km, -347 m], [55.5 km, -345 m],
      [56.25 km, -346 m], [57 km, -349 m], [57.75 km, -350 m], [58.5 km, -350 m], [59.25 km, -346 m],
      [60 km, -352 m], [60.75 km, -352 m], [61.5 km, -349 m], [62.25 km, -348 m], [63 km, -345 m],
      [63.75 km, -345 m], [64.5 km, -336 m], [65.25 km, -333 m], [66 km, -321 m], [66.75 km, -318 m],
      [67.5 km, -316 m], [68.25 km, -308 m], [69 km, -308 m], [69.75 km, -295 m], [70.5 km, -294 m],
      [71.25 km, -284 m], [72 km, -285 m], [72.75 km, -269 m], [73.5 km, -271 m], [74.25 km, -265 m],
      [75 km, -248 m], [75.75 km, -244 m], [76.5 km, -230 m], [77.25 km, -212 m], [78 km, -221 m],
      [78.75 km, -214 m], [79.5 km, -204 m], [80.25 km, -198 m], [81 km, -197 m], [81.75 km, -192 m],
      [82.5 km, -182 m], [83.25 km, -178 m], [84 km, -183 m], [84.75 km, -175 m], [85.5 km, -173 m],
      [86.25 km, -179 m], [87 km, -173 m], [87.75 km, -181 m], [88.5 km, -173 m], [89.25 km, -176 m],
      [90 km, -173 m], [90.75 km, -171 m], [91.5 km, -159 m], [92.25 km, -159 m], [93 km, -142 m],
      [93.75 km, -121 m], [94.5 km, -123 m], [95.25 km, -96 m], [96 km, -103 m], [96.75 km, -92 m],
      [97.5 km, -64 m], [98.25 km, -45 m], [99 km, -18 m], [99.5 km, -7 m], [100 km, 0 m]]
