(* The protection of a track for the inspection of wagons.                                    S4.3.12

   - The inspector asks, and the operator consents. Consent needs no route to or from the track, no
     local control, and points that can be set away.
   - From then on no route leads to or from the track, and its points move only away from it.
   - The inspector is told that it is protected only while they are all detected so.
   - Only the inspector ends it. It outlasts a power cut. *)

FUNCTION BEGIN_GUARD : BOOL
  VAR_IN_OUT g : GUARD_STATE; END_VAR
  g.can := TRUE;
  g.away := TRUE;
  g.moving := FALSE;
  BEGIN_GUARD := TRUE;
END_FUNCTION

FUNCTION GUARD_WITH : BOOL
  VAR_IN_OUT g : GUARD_STATE; p : POINT_STATE; END_VAR
  VAR_INPUT lie : POINT_LIE; handed_over : BOOL; END_VAR
  IF ENDANGERS(p, lie) THEN
    g.can := FALSE;
    g.why := WHY_POINT_PROTECTS;
    g.culprit := p.number;
  ELSIF handed_over THEN
    g.can := FALSE;
    g.why := WHY_PROTECTION_LOCAL;
    g.culprit := p.number;
  ELSIF p.trailed THEN
    g.can := FALSE;
    g.why := WHY_POINT_UNDETECTED;
    g.culprit := p.number;
  ELSIF p.bound_for <> lie AND NOT p.movable THEN
    g.can := FALSE;
    g.why := p.why;
    g.culprit := p.culprit;
  END_IF;
  g.away := g.away AND p.holds = lie AND p.ordered = LIE_NONE;
  g.moving := g.moving OR p.busy;
  GUARD_WITH := TRUE;
END_FUNCTION

(* Runs before the routes. *)
FUNCTION_BLOCK FB_PROTECTION
  VAR_IN_OUT cmd : COMMAND_STATE; g : GUARD_STATE; END_VAR
  VAR_INPUT
    number : INT;
    post : INT;
    idle : BOOL;           (* no route leads to or from the track *)
    handed_over : BOOL;    (* to local control *)
    ask_button : BOOL;
    end_button : BOOL;
  END_VAR
  VAR_OUTPUT barred : BOOL; consented : BOOL; safe : BOOL; stage : PROTECTION_STAGE; END_VAR
  VAR RETAIN unbarred : BOOL := TRUE; END_VAR
  VAR requested : BOOL; END_VAR
  VAR_TEMP ok : BOOL; asks : BOOL; ends : BOOL; END_VAR

  asks := ask_button;
  ends := end_button;
  IF cmd.op = OP_PROTECTION AND cmd.target = number AND cmd.post = post THEN
    cmd.handled := TRUE;
    asks := asks OR cmd.argument = 1;
    ends := ends OR cmd.argument = 2;
  END_IF;
  IF asks THEN
    requested := TRUE;
  ELSIF ends THEN
    requested := FALSE;
    unbarred := TRUE;
  END_IF;

  consented := FALSE;
  IF cmd.op = OP_PROTECT AND cmd.target = number THEN
    cmd.handled := TRUE;
    IF unbarred AND NOT requested THEN
      ok := REFUSE(cmd, WHY_PROTECTION_NOT_ASKED, number);
    ELSIF NOT idle THEN
      ok := REFUSE(cmd, WHY_PROTECTION_ROUTED, number);
    ELSIF handed_over THEN
      ok := REFUSE(cmd, WHY_PROTECTION_LOCAL, number);
    ELSIF NOT g.can THEN
      ok := REFUSE(cmd, g.why, g.culprit);
    ELSIF NOT cmd.refused THEN
      consented := TRUE;
      unbarred := FALSE;
      cmd.granted := TRUE;
    END_IF;
  END_IF;

  barred := NOT unbarred;
  safe := barred AND g.away;
  IF safe THEN
    stage := PROTECTION_ON;
  ELSIF barred AND (g.moving OR consented) THEN
    stage := PROTECTION_SETTING;
  ELSIF barred THEN
    stage := PROTECTION_FAILED;
  ELSIF requested THEN
    stage := PROTECTION_REQUESTED;
  ELSE
    stage := PROTECTION_OFF;
  END_IF;
END_FUNCTION_BLOCK

(* Runs after the point machines. A pair shows locked once both of its points have stopped. *)
FUNCTION SHOW_KEPT : BOOL
  VAR_IN_OUT p : POINT_STATE; END_VAR
  VAR_INPUT kept : BOOL; busy : BOOL; END_VAR
  p.locked := p.locked OR (kept AND NOT busy);
  SHOW_KEPT := TRUE;
END_FUNCTION

(* In the row of each route to or from the track. None is set while it is barred, so none need be closed. *)
FUNCTION NOT_PROTECTED : BOOL
  VAR_IN_OUT rt : ROUTE_STATE; END_VAR
  VAR_INPUT barred : BOOL; track : INT; END_VAR
  VAR ok : BOOL; END_VAR
  IF barred THEN
    rt.ready := TRUE;  (* this reason is told before any other *)
    ok := OBSTRUCT(rt, WHY_TRACK_PROTECTED, track);
  END_IF;
  NOT_PROTECTED := TRUE;
END_FUNCTION
