(* Throwing in turn. A point's mates are those that share a route with it; a pair counts as one.
                                                                                     S4.1.5-sequence
   - A motor starts only if no mate's was running, and no mate with a lower number was waiting.
   - Its own order must have stood since the last scan, so that its mates have seen it.

   Runs after the detection, and holds the start back as a section does that has only just cleared. *)

FUNCTION TAKE_TURN : BOOL
  VAR_IN_OUT p : POINT_STATE; END_VAR
  VAR_INPUT running : BOOL; waiting : BOOL; mate_ahead : BOOL; END_VAR
  p.vacated := p.vacated AND (running OR (waiting AND NOT mate_ahead));
  TAKE_TURN := TRUE;
END_FUNCTION
