(* Local control: what is known of an area. Variants are numbered from 1, and 0 is central control. *)

TYPE
  AREA_PHASE : (AREA_CENTRAL, AREA_LOCAL, AREA_RECALLED, AREA_RETURNING, AREA_SEIZED);

  AREA_STATE : STRUCT
    variant : INT;         (* what the supervisor has, until its return is complete *)
    requested : INT;       (* what he consents to take *)
    recalled : BOOL;       (* the station operator wants it back, *)
    kept : INT;            (* all but this variant *)
    returning : BOOL;      (* and the supervisor has consented *)
    marked : BOOL;
    seized : BOOL;         (* an emergency return is under way *)
    working : BOOL;        (* the supervisor is obeyed *)
    central : BOOL;
    phase : AREA_PHASE;
    (* The survey before a change. *)
    candidate : INT;       (* the variant to change to *)
    ready : BOOL;
    why : REASON_CODE;     (* if it is not ready *)
    culprit : INT;
    (* The watch on what is local. *)
    holds : BOOL;          (* nothing has been amiss for as long as the ride-through *)
    sure : BOOL;           (* and no clear section can be in a loss of shunt *)
    guarded : BOOL;
  END_STRUCT;
END_TYPE
