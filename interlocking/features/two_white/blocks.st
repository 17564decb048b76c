(* Two white lights.                                                               S4.3.2-two-white

   - They need the track clear beyond a loss of shunt, no other route on to it and no local control.
     Otherwise the signal shows one. A short false occupancy changes nothing.            S4.3.1-hold
   - Once they have been allowed, no other route leads on to the track until their route has released
     it, for the driver may have seen them.                                            S4.3.2-oppose
   - While they are allowed, either lamp alone keeps the signal open. *)

FUNCTION PROVE_SECOND_WHITE : BOOL
  VAR_IN_OUT lamps : LAMP_STATE; END_VAR
  VAR_INPUT steady : BOOL; whole : BOOL; END_VAR
  IF steady THEN
    lamps.second_white := whole;
    lamps.fault := lamps.fault OR NOT whole;
  END_IF;
  PROVE_SECOND_WHITE := TRUE;
END_FUNCTION

(* Runs after the claims, so that it knows of a route that was accepted in this same scan. *)
FUNCTION ALLOW_TWO_WHITE : BOOL
  VAR_IN_OUT rt : ROUTE_STATE; lk : LOCK_STATE; END_VAR
  VAR_INPUT vacated : BOOL; holds_clear : BOOL; unopposed : BOOL; handed_over : BOOL; END_VAR
  rt.two_white := rt.proceed AND unopposed AND NOT handed_over
    AND (vacated OR (rt.two_white AND holds_clear));
  lk.two_white := lk.two_white OR rt.two_white;
  ALLOW_TWO_WHITE := TRUE;
END_FUNCTION

(* In the row of each route on to the track. *)
FUNCTION NOT_AGAINST_TWO_WHITE : BOOL
  VAR_IN_OUT rt : ROUTE_STATE; END_VAR
  VAR_INPUT promised : BOOL; track : INT; END_VAR
  VAR ok : BOOL; END_VAR
  IF rt.asking AND promised THEN
    ok := OBSTRUCT(rt, WHY_TWO_WHITE, track);
  END_IF;
  NOT_AGAINST_TWO_WHITE := TRUE;
END_FUNCTION
