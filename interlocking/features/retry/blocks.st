(* The second try of a point, with its partner.                                         S4.1.5-retry

   - When the motor is cut off, the point is driven back, tried once more, and then driven back for good.
   - Each stroke follows the last without a gap, and the machine checks it like any throw.
   - A new command, an occupancy, a bar or the end of dispatcher control ends the tries.
   - That it has given up is shown until the next command for the point.

   Runs after the machines. A single point is given as its own partner. *)

FUNCTION_BLOCK FB_RETRY
  VAR_INPUT
    dispatched : BOOL;
    vacated : BOOL;
    requested : BOOL;
    busy : BOOL;
    cut_off : BOOL;
    may_run : BOOL;
    commanded : POINT_LIE;
  END_VAR
  VAR_OUTPUT stroke : POINT_LIE; trying : BOOL; gave_up : BOOL; END_VAR
  VAR second : BOOL; backing : BOOL; END_VAR
  VAR_TEMP turn : BOOL; END_VAR

  IF requested THEN
    gave_up := FALSE;
  END_IF;
  IF requested OR NOT (dispatched AND vacated AND may_run) THEN
    backing := FALSE;
    second := FALSE;
  ELSIF backing THEN
    turn := NOT busy;
    backing := busy;
    second := turn;
  ELSIF cut_off AND NOT gave_up THEN
    turn := TRUE;
    backing := NOT second;
    gave_up := second;
    second := FALSE;
  ELSE
    second := second AND busy;
  END_IF;
  trying := backing OR second;

  stroke := LIE_NONE;
  IF turn AND commanded = LIE_NORMAL THEN
    stroke := LIE_REVERSE;
  ELSIF turn THEN
    stroke := LIE_NORMAL;
  END_IF;
END_FUNCTION_BLOCK

FUNCTION ORDER_STROKE : BOOL
  VAR_IN_OUT p : POINT_STATE; END_VAR
  VAR_INPUT stroke : POINT_LIE; END_VAR
  IF stroke <> LIE_NONE THEN
    p.ordered := stroke;
    p.busy := TRUE;
    p.failed := FALSE;
  END_IF;
  ORDER_STROKE := TRUE;
END_FUNCTION
