# Point and signal equipment. The reasons are model-written arguments.

equivalent:
  "armed := (armed OR routed) AND p.commanded = LIE_REVERSE [-AND NOT handed_over] ;":
    "The station has no local area, so the term is always true. With one, the property auto_return asks for it."
  "dispatched := dispatchedPoint_1 [-AND dispatchedPoint_3] ,":
    "Both points lie in one zone."
  "dispatched := [-dispatchedPoint_1 AND] dispatchedPoint_3,":
    "Both points lie in one zone."
  "requested := pt_1.requested [-OR pt_3.requested] ,":
    "A pair takes each command together."

restrictive:
  "IF cmd.op = OP_THROW AND (cmd.target = p.number OR cmd.target = partner) [-AND p.movable] THEN":
    "A refused command calls the return off too, and the point stays where it is."
  "at_rest := NOT pt_3.busy AND NOT pt_1.busy [-AND NOT pt_5.busy] );":
    "A route may lock while that motor runs. The lock stops the motor, and no signal clears over an undetected point."
  "p.requested := wanted <> LIE_NONE [-AND p.movable] ;":
    "A refused command ends the tries too."
  "running := pt_1.driving [-OR pt_3.driving] ,":
    "A pair whose one motor runs may have to wait for its turn to be sent back."
  "at_rest := [-NOT pt_3.busy AND] NOT pt_1.busy AND NOT pt_5.busy);":
    "A route may lock while that motor runs. The lock stops the motor, and no signal clears over an undetected point."
  "at_rest := NOT pt_3.busy [-AND NOT pt_1.busy] AND NOT pt_5.busy);":
    "A route may lock while that motor runs. The lock stops the motor, and no signal clears over an undetected point."
