# The mutants that nothing catches, and why each does no harm. The reasons are model-written arguments.

equivalent:
  "window(IN := [-cmd.pending AND] NOT afresh, PT := T_WINDOW);":
    "Each request that sets pending restarts the timer, and with nothing pending its expiry does nothing."
  "ELSIF [-changing AND] p.driving THEN":
    "A running motor is ordered to where it is going. That starts in the same scan, and keeps its cut-off time."
  "IF [-rt.asking AND] h.held THEN":
    "A route that is set has taken its own hold, and the two are proved never to be held together."
  "wanted := wanted [-AND active] AND unblocked;":
    "With no route nothing is whole, so the signal stays closed; the next route sets it anyway."
  "rt.renewing := rt.auto [-AND rt.used] AND rt.passed AND rt.vacated AND NOT rt.renewing;":
    "An unused route has no passage to forget."
  "rt.at_stop := [-NOT rt.proceed AND] lamps.stop;":
    "A covering signal leads into the route's last section, so its own route is refused there first."

restrictive:
  "rt.moving := rt.moving [-OR NOT s.at_rest] ;":
    "A route may lock while that motor runs. The lock stops the motor, and no signal clears over an undetected point."
  "at_rest := [-NOT pt_2.busy AND] NOT pt_4.busy);":
    "A route may lock while that motor runs. The lock stops the motor, and no signal clears over an undetected point."
  "at_rest := NOT pt_2.busy [-AND NOT pt_4.busy] );":
    "A route may lock while that motor runs. The lock stops the motor, and no signal clears over an undetected point."
  "at_rest := [-NOT pt_4.busy AND] NOT pt_2.busy);":
    "A route may lock while that motor runs. The lock stops the motor, and no signal clears over an undetected point."
  "at_rest := NOT pt_4.busy [-AND NOT pt_2.busy] );":
    "A route may lock while that motor runs. The lock stops the motor, and no signal clears over an undetected point."
  "due := lk.behind_done AND (s.seen OR lk.awaited [-OR lk.terms.shunt] OR NOT lk.terms.first);":
    "A shunting route of one section waits for an occupancy as a train's does, so it can only stay locked longer."
  "IF [-lights.green AND] NOT lamps.green THEN":
    "With its green lamp out, a signal takes the next one to be at stop, even for an aspect without green."
  "due := lk.behind_done AND (s.seen [-OR lk.awaited] OR lk.terms.shunt OR NOT lk.terms.first);":
    "A train that has already left the route's only section leaves it locked."
