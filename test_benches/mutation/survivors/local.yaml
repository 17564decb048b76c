# The reasons are model-written arguments.

equivalent:
  "IF amiss [-AND ar.ready] THEN":
    "The refusal stands. It names the last obstacle instead of the first."
restrictive:
  "ar.returning := ar.recalled AND (ar.returning OR (return_switch [-AND ar.ready] ));":
    "The signals close sooner. The delay still runs only while the area is ready."
