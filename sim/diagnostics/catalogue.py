"""The words of each warning, by its code. Codes and the names of their values are public."""

WARNINGS = {
    "general": "{where}{text:uncoded}",
    "incomplete": "INCOMPLETE: this result ends at {reached:g} s of {duration:g} s: {reason}",
    # The case
    "risers_not_screened": "a run from rest has no steady flow, so its risers are not screened for slugging",
    "sweep_not_run": "this is the case as written, alone; run its sweep with `slugline sweep`",
    "survey_starts_inclined": (
        "{where}{file} starts inclined at {depth:g length}; one arc joins it to the surface"
    ),
    # Flow methods
    "outside_range": (
        "{where}{method}: {label} reaches {found:round {kind}}, outside its range of {low:g {kind} bare} to "
        "{high:g {kind}}"
    ),
    "below_range": (
        "{where}{method}: {label} reaches {found:round {kind}}, outside its range of {low:g {kind}} or more"
    ),
    "holdup_at_bound": (
        "{method}: the correlation gives a holdup {high:?of 1 or more/near or below 0} in two-phase flow, "
        "which is held at the bound"
    ),
    "points_choked": (
        "{method}: {count} of {total} points are choked, and their dpdx is NaN: the acceleration term reaches"
        " {term:.3g}, and must stay below 1"
    ),
    "method_fails": "compare: {method} finds no steady state; see method_failure",
    # Fluids
    "unlike_fluids": "unlike fluid models mix here, so no gas passes from one stream into the other's oil",
    "oil_gravity_beyond_data": (
        "an oil of {api:.3g} API is beyond the data of the {correlation} correlation ({low:g} to {high:g})"
    ),
    "dissolved_gas_beyond_data": (
        "dissolved gas reaches {found:.0f gas_ratio}, beyond the data of the {correlation} correlation "
        "({high:g gas_ratio bare})"
    ),
    "oil_hotter_than_data": (
        "the oil reaches {found:.0f temperature}, beyond the data of the {correlation} correlation "
        "({high:.0f temperature})"
    ),
    "oil_viscosity_extrapolated": (
        "oil viscosity is extrapolated below {limit:.0f temperature}, to {viscosity:.0f viscosity}"
    ),
    "gas_nears_condensing": (
        "the gas nears condensing (reduced temperature {reduced_temperature:.2f}), where its Z is uncertain"
    ),
    "gas_beyond_data": "gas at {pressure:.0f pressure} is beyond the data of Hall-Yarborough Z",
    "untuned_viscosity": (
        "the untuned Lohrenz-Bray-Clark viscosity of a crude oil can be out by a factor of 2 or more"
    ),
    "beyond_fluid_table": (
        "{found:.4g {kind}} is outside the fluid table's {low:.4g {kind} bare} to {high:.4g {kind}}; its "
        "properties are extrapolated"
    ),
    "table_lacks_standard_conditions": (
        "the fluid table does not reach standard conditions, so standard volumes are rough"
    ),
    "off_own_composition": (
        "the stream's gas-oil ratio is not its fluid's own, so its phase split is approximate"
    ),
    "phase_change_unresolved": (
        "near {pressure:.3g pressure} and {temperature:.0f temperature} the fluid changes phase faster than"
        " its table resolves; the change is spread over {spread:g temperature_difference}"
    ),
    "water_below_freezing": (
        "water reaches {temperature:.0f temperature} and is treated as liquid; ice is not modelled"
    ),
    # The network and its equipment
    "profile_smoothed": (
        "{where}its {cells} cells smooth away {share:.0%} of the profile's rises and falls, so pressure "
        "drop and inventory may be too low; give it more `cells`"
    ),
    "unused_when_isothermal": "{where}thermal is isothermal, so {unused} has no effect",
    "payne_unused": "{where}payne corrects Beggs-Brill, and has no effect on {method}",
    "no_heat_loss": "{where}no u_value or wall is given, so the pipe loses no heat",
    "initial_unused": "{where}is not used, as the run has no transient.initial",
    "booster_reversed": "{where}the flow runs backward through the booster, which adds nothing",
    "choke_formula_beyond_range": (
        "{where}the {model} formula holds from 50 to 50000 scf/stb; outside that range it gives way to "
        "perkins"
    ),
    "choke_subcritical": (
        "{where}the {model} formula is for critical flow and this flow is subcritical: use perkins"
    ),
    # Steady states
    "dead_well": "well {node!r} is dead: it cannot flow against the network's pressure, and its rate is zero",
    "separator_feeds_back": (
        "separator {node!r} feeds {rate:.4g mass_rate} back, taken to be the network's main fluid"
    ),
    "source_reversed": "source {node!r} takes in {rate:.4g mass_rate}: the flow there is reversed",
    "on_a_step": (
        "{where}the flow sits on a step between two of a method's regimes, and the pressures balance only "
        "to {imbalance:.2g pressure_difference}"
    ),
    "driven_but_still": (
        "{place} is taken as still: {drive:.2g pressure_difference} drives it, but no steady flow balances "
        "that"
    ),
    "sealed_by_liquid": (
        "{place} stands still, sealed by liquid; with another history it might flow, or hold other pressures"
    ),
    "shut_in_part": "{place} shuts in a part with no pressure of its own; it has the other side's",
    "near_choking": "the flow is close to choking at {place}",
    "several_holdups": (
        "more than one holdup balances around {place}. The link is taken to hold {inventory:.4g volume}; "
        "with another history it holds from {least:.4g volume}, if it fills from dry, to {most:.4g volume},"
        " after a shut-in or a lower rate"
    ),
    # A transient's start
    "start_unbalanced": (
        "the start is {imbalance:.2g pressure_difference} out of balance at {place}, so the run begins by "
        "settling; put events after that"
    ),
    "start_assumed": (
        "nothing flows at the start in {links:names}, so the liquid there is assumed and may move at once; "
        "to study a restart, begin with a flow and shut it in"
    ),
    "earlier_extremes_unknown": (
        "{file} is from an earlier release, so peaks and margins cover only the continued part"
    ),
    "earlier_means_differ": (
        "{file} holds means over {averaging_time:g} s, so the design rates cover only the continued part"
    ),
    # Transients
    "method_replaced": (
        "the transient, and the steady state that it starts from, use the mechanistic method, not "
        "{methods:either}"
    ),
    "pig_not_arrived": (
        "pig {pig!r} {stalled:?has stalled at/has only reached} {place} when the run ends: the liquid ahead "
        "of it is not in the surge volume. Lengthen the duration"
    ),
    "column_parts": (
        "the pressure falls to the liquid's vapour pressure at {place}: the column parts, and the surge as it"
        " closes again is only roughly known"
    ),
    "near_sonic": (
        "the flow nears the speed of sound at {place}; choking is modelled only in valves, so the peak rates "
        "are rough"
    ),
    "cools_without_wall": (
        "the fluid cools by {cooling:.0f temperature_difference} at {place}, which has no `wall` to store "
        "heat: a real pipe cools less, and more slowly"
    ),
    "outlet_off_table": (
        "the outlet of link {link!r} passes {limit:.0f absolute_temperature}, where the fluid tables end: its"
        " temperature, margins and phase split are given for that limit"
    ),
    # The check on another mesh
    "mesh_unchecked_continued": "a continued run's mesh is not checked; run the case unbroken to check it",
    "mesh_unchecked_few_cells": "the mesh has too few cells to be checked; give the links more `cells`",
    "mesh_unchecked_failure": "the mesh is not checked, since the run fails on the {mesh}: {reason}",
    "moves_on_finer_mesh": "halving the cells moves {changes:commas}; give the links more `cells`",
    "moves_on_coarser_mesh": (
        "the mesh may not be converged: cells twice as long move {changes:commas}. Give the links more "
        "`cells`, or set `mesh_check: true` to try cells half as long"
    ),
    # Line checks
    "erosion": "the velocity is up to {ratio:.2f} times the erosional limit in {links:names}",
    "erosion_in_transient": (
        "as a mean over {averaging_time:g} s the velocity is up to {sustained_ratio:.2f} times the erosional "
        "limit; at single steps it passes the limit in {links:names}, with a peak of {ratio:.2f} times it "
        "that depends on the mesh"
    ),
    "hydrates": (
        "the hydrate margin falls to {margin:.1f temperature_difference} in {links:names}: the water needs "
        "{dose:.0%} {inhibitor} by mass{beyond:?; doses above {strongest:.0%} are outside the method's range}"
    ),
    "wax": (
        "the fluid is up to {below:.1f temperature_difference} below the wax temperature in {links:names}"
    ),
    "liquid_loading": (
        "the gas is below Turner's critical velocity in {links:names}: liquid may build up in the well"
    ),
    # Risers
    "severe_slugging": (
        "riser {link!r}: severe slugging is possible (Boe number {boe_number:.2g}), so its flow may not stay "
        "steady{studied:?/; `stability` finds the limit and the remedies}"
    ),
    "no_cycle_short_run": (
        "riser {link!r}: the run shows no cycle, but is too short to rule one out. Lengthen the duration to "
        "{needed:.0f} s or more"
    ),
    "no_cycle_coarse_mesh": (
        "riser {link!r}: the run shows no cycle, but a coarse mesh errs toward stable. Set `mesh_check: true`"
        " to confirm it on cells half as long"
    ),
    "cycle_cut_short": (
        "riser {link!r}: the pressure at its base swings by {swing:.3g pressure_difference}, but the run ends"
        " before a cycle repeats. Lengthen the duration"
    ),
    "one_cycle": (
        "riser {link!r}: {stage}the pressure at its base swings by {swing:.3g pressure_difference} in the one"
        " cycle that is measured, which may not have settled. Lengthen {stage:?that stage/the duration}"
    ),
    "cycle_unsettled": (
        "riser {link!r}: {stage}the pressure at its base swings by {swing:.3g pressure_difference}, and the "
        "cycle is still {growing:?growing/shrinking} or is irregular"
    ),
    "remedy_moves": (
        "stability: the {remedy} remedy moves by {change:+.0%} on the doubled mesh, and may move again; give "
        "the riser and its line more `cells`"
    ),
    "envelope_never_stable": "stability envelope: at {line}, no rate that could be run is stable",
    "envelope_moves": (
        "stability envelope: at {line}, the boundary moves by {change:+.0%} on the doubled mesh, and may move"
        " again on a finer one"
    ),
    # Slug catchers
    "turndown_not_counted": (
        "{catcher}nothing is counted at a turndown to {share:.0%}: {solved:?no source or well sets the "
        "rate/it has no steady state}"
    ),
    "drain_too_slow": (
        "{catcher}the drain rate, {drain_rate:.4g volume_rate}, is below {steady:?the highest steady "
        "inflow/the mean inflow}, {inflow:.4g volume_rate}, so no volume is enough for long. Raise drain_rate"
    ),
    "catcher_still_filling": (
        "{catcher}it is still filling when the run ends, so the surge may be larger. Lengthen the duration"
    ),
    "larger_surge_not_counted": (
        "{catcher}{case} is not counted, and would govern: the quick method gives a surge of {surge:grouped "
        "volume}. To count it, {fixes:steps}"
    ),
    "ramp_may_not_fit": (
        "{catcher}{case} drives out {volume:grouped volume}, which does not fit if it comes faster than "
        "Cunliffe's method assumes. Run that ramp-up as a transient"
    ),
    "pig_stands_still": (
        "{catcher}{case} is not counted: the flow does not move it, as all of it passes the bypass or none "
        "runs along the route"
    ),
    "ramp_not_estimated": "{catcher}no quick estimate for ramp-up: its rates have no steady state",
    "cause_not_estimated": (
        "{catcher}{name} is not counted: it has no quick estimate here. Add it to the transient"
    ),
    "catcher_overflows": (
        "{catcher}the existing catcher overflows at {hours:?{time:.1f time}/{time:.0f} s}, by {volume:grouped"
        " volume} in all"
    ),
    "catcher_would_overflow": "{catcher}the existing catcher would overflow in the surge of {case}",
    "catcher_short_of_margin": (
        "{catcher}the existing catcher holds the surge, but with less than the design margin"
    ),
    "first_pig_too_large": "{catcher}the first pig {needs}",
    "fingers_not_stratified": (
        "slug catcher: {count} fingers do not stratify the flow; give `fingers` more bore"
    ),
    "rates_unsolved": "slug catcher: there is no steady state at {shares:commas .0%} of the design rate",
    "curve_has_gaps": "slug catcher: the curve of {curve} has gaps, where a run fails or a pig stalls",
    "no_curve": "slug catcher: no curve of {curve}, as there is no such operation to repeat",
    # Nodal analysis and lift tables
    "no_stable_crossing": "nodal analysis: the curves at {node!r} have no stable crossing",
    "several_steady_states": (
        "nodal analysis: the network has more than one steady state. The highest stable crossing has "
        "{crossing:.4g pressure} at {node!r}, and the solved state has {solved:.4g pressure}"
    ),
    "table_has_gaps": (
        "the well cannot pass {count} of the table's {total} points, usually because the flow chokes; the "
        "file holds {filler:g} there"
    ),
    "table_not_monotonic": "in places the bottom-hole pressure falls as the wellhead pressure rises",
    # Sweeps
    "in_some_cases": "in {count} of {total} cases, such as: {example}",
    "cases_failed": (
        "{count} of {total} cases failed and are not in the percentiles, which may be biased; `failure` says "
        "why, and <figure>_percentiles_low and _high bound the percentiles with them"
    ),
    "figure_has_gaps": (
        "{variable} has a value in only {count} of the {total} solved cases, and its percentiles are of those"
        " alone"
    ),
    "tornado_has_gap": "the tornado lacks its run with {change}: {reason}",
}
# Parts of warnings, and the verdicts that hold quantities.
PHRASES = {
    "place": "{place}",
    "relative_change": "{variable}{of} by {change:+.0%}",
    "temperature_change": "{variable}{of} by {change:+.1f temperature_difference}",
    "of": " of {name!r}",
    "stage": "from {start:.0f} to {end:.0f} s ",
    "at_liquid_rate": "{multiple:g} times the liquid rate",
    "at_water_cut": "a water cut of {water_cut:.0%}",
    "pig_needs": (
        "needs {volume:grouped volume} by its own transient, which is more than the catcher {existing:?has/is"
        " sized for}"
    ),
    "first_pig_verdict": "The first pig, or one after a long gap, {needs}.",
    "sentence": "{clause:sentence}",
    "sentences": "{sentences:spaces}",
    "remedy_rate": "{share:.0%} of the case's rates",
    "remedy_choke": "an opening of {opening:.3g percent bare}% on {link!r}",
    "remedy_lift_gas": "{rate:three standard_gas_rate} of lift gas",
    "remedy_separator_pressure": "a separator pressure of {pressure:.3g pressure}",
    "remedy_not_needed": "Not needed: the riser is stable.",
    "remedy_unsolved": "No remedy: the network has no steady state to start from.",
    "remedy_not_found": (
        "No remedy: the riser still slugs at {setting}{stopped:?, and beyond that it does not flow or cannot "
        "be solved}."
    ),
    "remedy_stable": "Stable at {setting}{least:?, the least that was tried}{cost}.",
    "remedy_unconfirmed": (
        "Not confirmed: the doubled mesh needs {setting}{cost}. The case's mesh needs only {coarse}, so a "
        "finer one may need more."
    ),
    "remedy_cost": (
        ", which {raises:?raises/lowers} the base's steady pressure by {pressure:.3g "
        "pressure_difference}{oil}"
    ),
    "remedy_oil": " and {loses:?loses/gains} {rate:three standard_liquid_rate} of oil",
}
# Two warnings of one code are of one kind, unless they differ in these values.
TOLD_APART_BY = {
    "outside_range": ("method", "label"),
    "below_range": ("method", "label"),
    "holdup_at_bound": ("method", "high"),
    "beyond_fluid_table": ("kind", "below"),
    "method_fails": ("method",),
    "pig_not_arrived": ("stalled",),
    "remedy_moves": ("remedy",),
    "larger_surge_not_counted": ("cause",),
    "cause_not_estimated": ("cause",),
    "curve_has_gaps": ("curve",),
    "no_curve": ("curve",),
    "in_some_cases": ("example",),
    "figure_has_gaps": ("variable",),
    "tornado_has_gap": ("reason",),
}
