(* A track section: its track circuit, its blocking and its emergency release.

   - An occupancy shorter than the ride-through closes no signal, and nor does a second.
     One that keeps coming back is a vehicle that shunts badly.              S4.3.1-hold, S4.3.1-close
   - It counts as left only when it has been clear for longer than a loss of shunt. S4.3.5-sequence
   - A confirmed emergency release frees it after the delay, whatever its state. Only the locks that
     a start leaves can be released without naming each section.                       S4.4.4 *)

TYPE
  SECTION_USE : (USE_NONE, USE_TRAIN, USE_SHUNT);

  SECTION_STATE : STRUCT
    number : INT;
    plain : BOOL;          (* it has no point and no diamond *)
    (* IF FEATURE mid_track *)
    in_track : BOOL;       (* a part of a track that is divided *)
    (* END FEATURE *)
    at_rest : BOOL;        (* no throw of its points or their partners is under way *)
    clear : BOOL;
    holds_clear : BOOL;    (* clear, or occupied for less than the ride-through *)
    vacated : BOOL;        (* clear for longer than a loss of shunt *)
    seen : BOOL;           (* occupied, as last read with a steady supply *)
    arrived : BOOL;        (* seen since this scan *)
    departed : BOOL;       (* seen until this scan *)
    lately : BOOL;         (* seen, and not vacated since *)
    stood : BOOL;          (* lately, and for longer than the ride-through *)
    usable : BOOL;         (* not blocked *)
    marked : BOOL;
    releasing : BOOL;
    release_due : BOOL;
    (* IF FEATURE auxiliary *)
    excluded : BOOL;       (* the operator answers for it that its occupancy is false *)
    (* END FEATURE *)
    (* The sum of its locks, as the last scan left them. *)
    free : BOOL;
    unlocked : BOOL;
    no_train : BOOL;
    ownerless : BOOL;      (* locked since the start, for no route *)
    (* For display only. *)
    occupied : BOOL;
    blocked : BOOL;
    locked : BOOL;
    reserved : BOOL;
    used_for : SECTION_USE;
  END_STRUCT;
END_TYPE

FUNCTION_BLOCK FB_SECTION
  VAR_IN_OUT s : SECTION_STATE; cmd : COMMAND_STATE; END_VAR
  VAR_INPUT number : INT; plain : BOOL; clear : BOOL; steady : BOOL; at_rest : BOOL; END_VAR
  VAR CONSTANT
    T_RIDE_THROUGH : TIME := $ride_through;
    T_SHUNT_LOSS : TIME := $shunt_loss;
    T_FLICKER : TIME := $flicker;
    T_EMERGENCY : TIME := $emergency_release;
  END_VAR
  VAR RETAIN unblocked : BOOL := TRUE; END_VAR
  VAR occupancy : TON; vacancy : TON; flicker : TON; emergency : TON; END_VAR
  VAR_TEMP ok : BOOL; END_VAR

  s.number := number;
  s.plain := plain;
  s.at_rest := at_rest;
  s.clear := clear;
  s.occupied := NOT clear;
  occupancy(IN := NOT clear, PT := T_RIDE_THROUGH);
  vacancy(IN := clear, PT := T_SHUNT_LOSS);
  s.vacated := vacancy.Q;

  s.arrived := steady AND NOT clear AND NOT s.seen;
  s.departed := steady AND clear AND s.seen;
  IF steady THEN
    s.seen := NOT clear;
  END_IF;
  s.lately := s.seen OR (s.lately AND NOT s.vacated);
  flicker(IN := s.lately, PT := T_FLICKER);
  s.holds_clear := NOT occupancy.Q AND (clear OR NOT flicker.Q);
  s.stood := s.lately AND (s.stood OR NOT s.holds_clear);

  s.releasing := (s.releasing OR (s.marked AND cmd.confirmed)) AND NOT s.unlocked;
  s.marked := s.marked AND cmd.pending AND NOT s.unlocked;
  IF cmd.op <> OP_NONE THEN
    unblocked := STILL_UNBLOCKED(cmd, number, unblocked);
    IF cmd.op = OP_RELEASE_ALL AND s.ownerless THEN
      cmd.handled := TRUE;
      s.marked := TRUE;
    ELSIF cmd.target = number AND (cmd.op = OP_RELEASE OR cmd.op = OP_RELEASE_ALSO) THEN
      cmd.handled := TRUE;
      IF s.unlocked THEN
        ok := REFUSE(cmd, WHY_SECTION_NOT_LOCKED, number);
      ELSE
        s.marked := TRUE;
      END_IF;
    END_IF;
  END_IF;
  s.usable := unblocked;
  s.blocked := NOT unblocked;
  emergency(IN := s.releasing, PT := T_EMERGENCY);
  s.release_due := emergency.Q;
END_FUNCTION_BLOCK
