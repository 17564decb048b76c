(* Points that are worked by hand. Both blocks run after the detection and before the routes.
   Both commands are responsible, and are checked again when they are confirmed.   S4.1.5-disconnect *)

FUNCTION LIE_NAMED : POINT_LIE
  VAR_INPUT argument : INT; END_VAR
  LIE_NAMED := LIE_NONE;
  CASE argument OF
    1: LIE_NAMED := LIE_NORMAL;
    2: LIE_NAMED := LIE_REVERSE;
  END_CASE;
END_FUNCTION

FUNCTION WITHHOLD_DETECTION : BOOL
  VAR_IN_OUT p : POINT_STATE; END_VAR
  p.detected := LIE_NONE;
  p.holds := LIE_NONE;
  p.bound_for := LIE_NONE;
  WITHHOLD_DETECTION := TRUE;
END_FUNCTION

(* IF FEATURE dummy *)
(* A dummy stands in for the detection of a point that staff have clamped.

   - It is put on a disconnected point that no route has, and the point then cannot be connected.
   - Real detection in the other position cancels it out.
   - Taking it off closes the signals over the point at once. A restart takes it off. *)
FUNCTION_BLOCK FB_DUMMY
  VAR_IN_OUT p : POINT_STATE; cmd : COMMAND_STATE; END_VAR
  VAR_INPUT unclaimed : BOOL; END_VAR
  VAR_OUTPUT lie : POINT_LIE; END_VAR
  VAR marked : POINT_LIE; END_VAR
  VAR_TEMP ok : BOOL; named : POINT_LIE; END_VAR

  named := LIE_NONE;
  IF cmd.confirmed THEN
    named := marked;
  END_IF;
  IF NOT cmd.pending THEN
    marked := LIE_NONE;
  END_IF;
  IF cmd.target = p.number THEN
    CASE cmd.op OF
      OP_DUMMY:
        named := LIE_NAMED(cmd.argument);
        marked := named;
        cmd.handled := named <> LIE_NONE;
      OP_DUMMY_OFF:
        cmd.handled := TRUE;
        marked := LIE_NONE;
        IF lie <> LIE_NONE THEN
          ok := WITHHOLD_DETECTION(p);
        END_IF;
        lie := LIE_NONE;
    END_CASE;
  END_IF;
  IF named <> LIE_NONE THEN
    IF NOT p.disconnected THEN
      ok := REFUSE(cmd, WHY_POINT_CONNECTED, p.number);
    ELSIF NOT unclaimed THEN
      ok := REFUSE(cmd, WHY_POINT_LOCKED, p.number);
    ELSIF cmd.confirmed THEN
      lie := named;
      p.commanded := named;
      ok := WITHHOLD_DETECTION(p);
    END_IF;
  END_IF;
END_FUNCTION_BLOCK

(* Runs before FB_POINT, which then does not see the request. *)
FUNCTION KEEP_DISCONNECTED : BOOL
  VAR_IN_OUT cmd : COMMAND_STATE; END_VAR
  VAR_INPUT number : INT; dummy : POINT_LIE; END_VAR
  VAR ok : BOOL; END_VAR
  IF cmd.op = OP_CONNECT AND cmd.target = number AND dummy <> LIE_NONE THEN
    ok := REFUSE(cmd, WHY_DUMMY_ON, number);
    cmd.op := OP_NONE;
  END_IF;
  KEEP_DISCONNECTED := TRUE;
END_FUNCTION
(* END FEATURE *)

(* IF FEATURE crank *)
(* Hand cranking. The crank opens the safety contact.

   - A point that loses its detection with that contact open has been cranked. It then has no
     detection and cannot be thrown, even after a restart, until the operator confirms how it lies.
   - He can confirm only what its contacts show, and a new position only if no route has the point.
   - While a dummy is on, the dummy speaks for the point. *)
FUNCTION_BLOCK FB_CRANK
  VAR_IN_OUT p : POINT_STATE; cmd : COMMAND_STATE; END_VAR
  VAR_INPUT
    in_normal : BOOL;
    in_reverse : BOOL;
    contact_closed : BOOL;
    steady : BOOL;
    unclaimed : BOOL;
    dummy : POINT_LIE;
  END_VAR
  VAR_OUTPUT cranked : BOOL; END_VAR
  VAR RETAIN trusted : BOOL := TRUE; END_VAR
  VAR marked : POINT_LIE; END_VAR
  VAR_TEMP ok : BOOL; named : POINT_LIE; sensed : POINT_LIE; END_VAR

  sensed := LIE_NONE;
  IF in_normal AND NOT in_reverse THEN
    sensed := LIE_NORMAL;
  ELSIF in_reverse AND NOT in_normal THEN
    sensed := LIE_REVERSE;
  END_IF;
  IF steady AND NOT contact_closed AND (sensed = LIE_NONE OR sensed <> p.commanded) THEN
    trusted := FALSE;
  END_IF;

  named := LIE_NONE;
  IF cmd.confirmed THEN
    named := marked;
  END_IF;
  IF NOT cmd.pending THEN
    marked := LIE_NONE;
  END_IF;
  IF cmd.op = OP_CRANKED AND cmd.target = p.number THEN
    named := LIE_NAMED(cmd.argument);
    marked := named;
    cmd.handled := named <> LIE_NONE;
  END_IF;
  IF named <> LIE_NONE THEN
    IF dummy <> LIE_NONE THEN
      ok := REFUSE(cmd, WHY_DUMMY_ON, p.number);
    ELSIF named <> sensed OR p.driving OR p.ordered <> LIE_NONE THEN
      ok := REFUSE(cmd, WHY_LIES_OTHERWISE, p.number);
    ELSIF named <> p.commanded AND NOT unclaimed THEN
      ok := REFUSE(cmd, WHY_POINT_LOCKED, p.number);
    ELSIF cmd.confirmed THEN
      trusted := TRUE;
      p.movable := FALSE;  (* no throw begins in this scan *)
      p.commanded := named;
    END_IF;
  END_IF;

  cranked := NOT trusted AND dummy = LIE_NONE;
  IF cranked THEN
    ok := WITHHOLD_DETECTION(p);
    p.trailed := FALSE;
  END_IF;
END_FUNCTION_BLOCK

(* For a cranked point and for its partner. *)
FUNCTION BAR_CRANKED : BOOL
  VAR_IN_OUT p : POINT_STATE; END_VAR
  VAR_INPUT cranked : BOOL; number : INT; END_VAR
  IF cranked THEN
    p.may_run := FALSE;
    p.movable := FALSE;
    p.why := WHY_POINT_CRANKED;
    p.culprit := number;
  END_IF;
  BAR_CRANKED := TRUE;
END_FUNCTION
(* END FEATURE *)
