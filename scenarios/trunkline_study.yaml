# Size the finger catcher of a wet-gas trunkline that runs between 40% and 100% of 20 MSm3/d.
network: ../networks/trunkline.yaml
checks: {inhibitor: meg}

transient:
  duration: 18 d
  output_every: 15 min
  events:
    - {at: 6 h, pig: {from: FIELD, to: SHORE}}                        # at the design rate
    - {at: 1 d, set: nodes.FIELD.gas_rate, to: 8 MSm3/d, over: 2 h}   # turn down, and let the line fill
    - {at: 7 d, set: nodes.FIELD.gas_rate, to: 20 MSm3/d, over: 2 h}  # ramp up
    - {at: 9 d, set: nodes.FIELD.gas_rate, to: 8 MSm3/d, over: 2 h}   # let it fill again
    - {at: 15 d, every: 1 d, pig: {from: FIELD, to: SHORE}}           # the first pig, then routine ones

slug_catcher:
  node: SHORE
  drain_rate: 150 m3/h
  residence_time: 30 min
  turndown: 40 %
  rates: [20 %, 30 %]
  fingers: {diameter: 46 in, slope: 1 deg, longest: 250 m}
  trade_offs:
    ramp_times: [0 h, 12 h, 24 h, 48 h]
    pigging_intervals: [12 h, 24 h, 48 h]
