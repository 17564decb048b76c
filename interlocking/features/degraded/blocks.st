(* Degraded working. The rules for one route or point are in FB_ROUTE, the survey and FB_POINT.

   - One number names the signal that may show a call-on, so two never do. It stands for a limited
     time from each confirmation.                                                           S4.4.11
   - An exclusion names one failed condition. It ends when the fault does, when an auxiliary route has
     been locked or cancelled, and after a time.                                     S4.4.1, S4.4.2
   - The mode follows from what is in use.                                                 S4.5.1.8 *)

(* The object for which this scan asks for that responsible operation, or confirms it; else 0. *)
FUNCTION ACTED_ON : INT
  VAR_IN_OUT cmd : COMMAND_STATE; END_VAR
  VAR_INPUT operation : OPERATION_CODE; END_VAR
  ACTED_ON := 0;
  IF cmd.op = operation OR (cmd.confirmed AND cmd.act = operation) THEN
    ACTED_ON := cmd.act_target;
  END_IF;
END_FUNCTION

(* IF FEATURE auxiliary call_on *)
(* Runs before the routes. *)
FUNCTION NAME_ROUTE : BOOL
  VAR_IN_OUT cmd : COMMAND_STATE; END_VAR
  cmd.starter := 0;
  cmd.row := cmd.argument;
  IF cmd.op = OP_SET OR cmd.op = OP_AUXILIARY THEN
    cmd.starter := cmd.target;
  END_IF;
  NAME_ROUTE := TRUE;
END_FUNCTION

(* END FEATURE *)
(* IF FEATURE call_on *)
(* Runs after NAME_ROUTE. The row is then the one that the signal's facing points lie for. *)
FUNCTION_BLOCK FB_CALL_ON
  VAR_IN_OUT cmd : COMMAND_STATE; END_VAR
  VAR_INPUT standing : BOOL; END_VAR  (* at some signal *)
  VAR CONSTANT T_CALL_ON : TIME := $call_on; END_VAR
  VAR duration : TON; END_VAR
  VAR_TEMP ok : BOOL; renewed : BOOL; END_VAR
  renewed := cmd.confirmed AND cmd.act = OP_CALL_ON;
  cmd.calling := renewed OR cmd.op = OP_CALL_ON;
  IF cmd.calling THEN
    cmd.starter := cmd.act_target;
    IF standing AND cmd.starter <> cmd.caller THEN
      ok := REFUSE(cmd, WHY_CALL_ON_SHOWN, cmd.caller);
    END_IF;
  END_IF;
  duration(IN := standing AND NOT renewed, PT := T_CALL_ON);
  IF renewed THEN
    cmd.caller := cmd.starter;
  ELSIF duration.Q OR NOT standing THEN
    cmd.caller := 0;
  END_IF;
END_FUNCTION_BLOCK

(* Runs after PROVE_LAMPS. *)
FUNCTION PROVE_CALL_ON : BOOL
  VAR_IN_OUT lamps : LAMP_STATE; END_VAR
  VAR_INPUT steady : BOOL; whole : BOOL; END_VAR
  IF steady THEN
    lamps.call_on := whole;
    lamps.fault := lamps.fault OR NOT whole;
  END_IF;
  PROVE_CALL_ON := TRUE;
END_FUNCTION

(* END FEATURE *)
(* IF FEATURE auxiliary *)
FUNCTION_BLOCK FB_EXCLUSIONS
  VAR_IN_OUT cmd : COMMAND_STATE; END_VAR
  VAR_OUTPUT named : INT; END_VAR
  VAR CONSTANT T_EXCLUSION : TIME := $exclusion; END_VAR
  VAR duration : TON; END_VAR
  named := ACTED_ON(cmd, OP_EXCLUDE);
  duration(IN := NOT (cmd.confirmed AND named <> 0), PT := T_EXCLUSION);
  cmd.lapsed := cmd.spent OR duration.Q;
  cmd.spent := FALSE;
END_FUNCTION_BLOCK

(* Whether an object's condition is excluded after this scan. Runs after FB_EXCLUSIONS. *)
FUNCTION STILL_EXCLUDED : BOOL
  VAR_IN_OUT cmd : COMMAND_STATE; END_VAR
  VAR_INPUT named : INT; number : INT; faulty : BOOL; excluded : BOOL; END_VAR
  VAR ok : BOOL; END_VAR
  STILL_EXCLUDED := excluded AND faulty AND NOT cmd.lapsed;
  IF named = number THEN
    cmd.handled := TRUE;
    IF NOT faulty THEN
      ok := REFUSE(cmd, WHY_NOTHING_TO_EXCLUDE, number);
    ELSIF cmd.confirmed THEN
      STILL_EXCLUDED := TRUE;
    END_IF;
  ELSIF cmd.op = OP_INCLUDE AND cmd.target = number THEN
    cmd.handled := TRUE;
    STILL_EXCLUDED := FALSE;
  END_IF;
END_FUNCTION

(* A point that is detected in the wrong position is not merely undetected. *)
FUNCTION UNDETECTED : BOOL
  VAR_IN_OUT p : POINT_STATE; END_VAR
  VAR_INPUT in_normal : BOOL; in_reverse : BOOL; END_VAR
  UNDETECTED := in_normal = in_reverse AND NOT p.busy;
END_FUNCTION

(* END FEATURE *)
FUNCTION MODE_OF : CONTROL_MODE
  VAR_INPUT supplied : BOOL; unrouted : BOOL; degraded : BOOL; END_VAR
  MODE_OF := MODE_MAIN;
  IF unrouted OR NOT supplied THEN
    MODE_OF := MODE_EMERGENCY;
  ELSIF degraded THEN
    MODE_OF := MODE_AUXILIARY;
  END_IF;
END_FUNCTION
