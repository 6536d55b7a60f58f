"""Water inside the ship: rooms, the breach, the flow through it, and sloshing on deck.

`rooms`, `openings`, `barriers` and `breach` describe the ship's inside.

In calm water, `flooded_ship` finds where a damaged ship comes to rest, `residual_curve` follows its GZ curve from
there, and `cross_flooding` says how long the flooding takes.

In a run, water lies in `spaces` and passes between them through `links`. `interior` lays both out as arrays, and
`exchange` advances them by one time step: start reading there. The physics is in `orifice`, `breach_laws`,
`room_models`, `room_pressure` and `shallow_water`.
"""
