(* More of a signal's lamps.                                                            S4.1.6-lamps *)

(* IF FEATURE dark_proving *)
(* Each proceed lamp must be lit when it is bidden, and dark when it is not.

   - If one is not so for the set time, the signal is unsound: the feed of its proceed lamps is cut,
     it closes, and it neither starts a route nor covers one.
   - Cutting the feed hides the fault, so it stands, even through a restart, until a confirmed reset.

   Runs before the routes, on the outputs of the last scan. *)
FUNCTION_BLOCK FB_DARK_PROVING
  VAR_IN_OUT cmd : COMMAND_STATE; END_VAR
  VAR_INPUT number : INT; steady : BOOL; unbidden : BOOL; unlit : BOOL; END_VAR
  VAR_OUTPUT feed : BOOL; cut : BOOL; END_VAR
  VAR CONSTANT T_ANSWER : TIME := $lamp_answer; END_VAR
  VAR RETAIN sound : BOOL := TRUE; END_VAR
  VAR marked : BOOL; wrong : TON; END_VAR
  VAR_TEMP ok : BOOL; END_VAR

  sound := sound OR (marked AND cmd.confirmed);
  marked := marked AND cmd.pending;
  IF cmd.op = OP_RESET_LAMPS AND cmd.target = number THEN
    cmd.handled := TRUE;
    marked := NOT sound;
    IF sound THEN
      ok := REFUSE(cmd, WHY_LAMPS_SOUND, number);
    END_IF;
  END_IF;
  wrong(IN := steady AND (unbidden OR unlit), PT := T_ANSWER);
  sound := sound AND NOT wrong.Q;
  feed := sound;
  cut := NOT sound;
END_FUNCTION_BLOCK

FUNCTION NEED_SOUND : BOOL
  VAR_IN_OUT rt : ROUTE_STATE; END_VAR
  VAR_INPUT sound : BOOL; signal : INT; END_VAR
  VAR ok : BOOL; END_VAR
  IF NOT sound THEN
    ok := OBSTRUCT(rt, WHY_LAMPS_CUT, signal);
    rt.holds := FALSE;
  END_IF;
  NEED_SOUND := TRUE;
END_FUNCTION
(* END FEATURE *)

(* IF FEATURE filaments *)
(* A lamp's two filaments, as last read with a steady supply. *)
FUNCTION_BLOCK FB_FILAMENTS
  VAR_INPUT steady : BOOL; main_ok : BOOL; reserve_ok : BOOL; END_VAR
  VAR_OUTPUT main_out : BOOL; reserve_out : BOOL; failed : BOOL; END_VAR
  IF steady THEN
    main_out := NOT main_ok;
    reserve_out := NOT reserve_ok;
    failed := main_out OR reserve_out;
  END_IF;
END_FUNCTION_BLOCK

(* If any lit lamp has lost its main filament, all change over, except one that has no reserve left. *)
FUNCTION ON_RESERVE : BOOL
  VAR_INPUT lit : BOOL; changed_over : BOOL; reserve_out : BOOL; END_VAR
  ON_RESERVE := lit AND changed_over AND NOT reserve_out;
END_FUNCTION
(* END FEATURE *)

(* IF FEATURE night *)
(* The lamps burn at full brightness after a start. *)
FUNCTION_BLOCK FB_LIGHTING
  VAR_IN_OUT cmd : COMMAND_STATE; END_VAR
  VAR_OUTPUT night : BOOL; END_VAR
  IF cmd.op = OP_DAY OR cmd.op = OP_NIGHT THEN
    cmd.handled := TRUE;
    night := cmd.op = OP_NIGHT;
  END_IF;
END_FUNCTION_BLOCK
(* END FEATURE *)
