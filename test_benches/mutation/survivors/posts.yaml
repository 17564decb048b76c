# The control hierarchy. The reasons are model-written arguments.

equivalent:
  "ELSIF cmd.op = OP_CANCEL_PART [-AND part.needed] AND rt.number <> 0 THEN":
    "With no part given, the command is refused either way. Only the reason differs."

restrictive:
  "IF cmd.op = OP_GIVE_PART [-AND touches] THEN":
    "A part that is given for a route outside the zone allows nothing, and displaces the one before."
  "IF [-part.needed AND] z.post <> first.post THEN":
    "Automatic working is then refused for the signal's routes that stay in its own zone, too."
