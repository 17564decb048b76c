(* IF FEATURE reversal *)
(* A shunting movement that has run past a signal's back, and turns at it.           S4.3.5-reversal

   The rest of its first route is released after these, in order: the signal has cleared; the movement
   has stood on both sides of it; it has left the section before it; and the rest is clear beyond a
   loss of shunt. A destination follows the section before it, as always. *)

FUNCTION_BLOCK FB_REVERSAL
  VAR_IN_OUT rt : ROUTE_STATE; approach : SECTION_STATE; beyond : SECTION_STATE; lk : LOCK_STATE; END_VAR
  VAR_INPUT behind : USINT; END_VAR  (* how the approach knows the section beyond the signal *)
  VAR_OUTPUT turned : BOOL; END_VAR
  VAR cleared : BOOL; astride : BOOL; END_VAR
  cleared := NOT lk.unlocked AND lk.terms.behind = behind
    AND ((rt.proceed AND NOT rt.train) OR (cleared AND (rt.number <> 0 OR turned)));
  astride := cleared AND (astride OR (approach.seen AND beyond.seen));
  turned := astride AND NOT approach.seen AND (turned OR beyond.seen);
END_FUNCTION_BLOCK

(* Whether the section is a clear part of a shunting route that comes from and goes to those neighbours. *)
FUNCTION LEFT_OVER : BOOL
  VAR_IN_OUT lk : LOCK_STATE; s : SECTION_STATE; END_VAR
  VAR_INPUT behind : USINT; ahead : USINT; END_VAR
  LEFT_OVER := NOT lk.unlocked AND lk.terms.shunt AND NOT lk.terms.first
    AND lk.terms.behind = behind AND lk.terms.ahead = ahead AND s.vacated;
END_FUNCTION
(* END FEATURE *)
