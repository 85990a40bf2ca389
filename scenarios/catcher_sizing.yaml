# Size a slug catcher for a line that runs between 400 and 750 Sm3/d, and see what an existing one allows.
network: ../networks/wet_gas_line.yaml
transient:
  duration: 84 h
  output_every: 5 min
  events:
    - {at: 1 h, pig: {from: IN, to: SHORE}}                             # the first pig, at turndown
    - {at: 30 h, set: nodes.IN.oil_rate, to: 0 Sm3/d, over: 10 min}     # a shut-in, once the line has refilled
    - {at: 34 h, set: nodes.IN.oil_rate, to: 750 Sm3/d, over: 30 min}   # restart
    - {at: 44 h, pig: {from: IN, to: SHORE}}                            # a pig at the design rate
    - {at: 48 h, set: nodes.IN.oil_rate, to: 400 Sm3/d, over: 30 min}
    - {at: 74 h, set: nodes.IN.oil_rate, to: 750 Sm3/d, over: 30 min}   # ramp-up
slug_catcher:
  node: SHORE
  drain_rate: 50 m3/h
  volume: 80 m3
  trade_offs:
    ramp_times: [0 h, 1 h, 2 h, 4 h]
    pigging_intervals: [1 h, 2 h, 4 h, 8 h, 16 h]
