# The reasons are model-written arguments.

equivalent:
  "rt.two_white := rt.proceed AND unopposed [-AND NOT handed_over]":
    "The test station has no local area, so that input is FALSE. Where there is one, `two_white` asks for it."

restrictive:
  "IF [-unbarred AND] NOT requested THEN":
    "After a restart the inspector would have to ask again before the operator could repeat a throw."
