(* A route's claim on a section, and its release behind the train. A section has one lock; a track
   has one for each way in, because two shunting routes may meet on it. All zero is locked, for no
   route, so that after a start only an emergency release frees a section.

   - A section is passed when it was entered in order, the next one was entered from it, and it
     has stayed clear. It is released when it is passed and the one before is released. S4.3.5-sequence
   - Before a signal in the throat, the next section is the one beyond that signal.     S4.3.5-last
   - With the approach still occupied, a train route's first section waits until the second is
     passed too.                                                           S4.3.5-occupied-approach
   - The only section of a route waits until the approach has cleared.                S4.3.5-single
   - A destination, in which a movement may stay, is released with the section before it.
   - Automatic working keeps the lock.                                                S4.3.17 *)

TYPE
  (* What a route asks of a section. Its neighbours are numbered from 1. *)
  CLAIM_TERMS : STRUCT
    owner : INT;           (* the number of the route's signal *)
    behind : USINT;        (* the neighbour that the movement comes from *)
    ahead : USINT;         (* the neighbour that it goes on to; 0 in a destination *)
    shunt : BOOL;
    first : BOOL;
    alone : BOOL;          (* first, and nothing but a destination follows *)
    carries : BOOL;        (* a train behind this section is approaching the next signal *)
  END_STRUCT;

  LOCK_STATE : STRUCT
    free : BOOL;
    unlocked : BOOL;       (* free, or only reserved *)
    terms : CLAIM_TERMS;
    kept : BOOL;
    entered : BOOL;
    advanced : BOOL;       (* the next section was entered from this one *)
    gone : BOOL;           (* and this one has cleared since *)
    passed : BOOL;
    behind_done : BOOL;    (* the section before is released, or the approach has cleared *)
    asked : BOOL;          (* by the request of this scan, on these terms: *)
    offer : CLAIM_TERMS;
  END_STRUCT;

  (* A duty that lasts as long as a lock: to keep a flank point still, or to keep other routes out. *)
  HOLD_STATE : STRUCT
    asked : BOOL;
    held : BOOL;
  END_STRUCT;
END_TYPE

FUNCTION FORGET_PASSAGE : BOOL
  VAR_IN_OUT lk : LOCK_STATE; END_VAR
  lk.entered := FALSE;
  lk.advanced := FALSE;
  lk.gone := FALSE;
  lk.passed := FALSE;
  lk.behind_done := FALSE;
  FORGET_PASSAGE := TRUE;
END_FUNCTION

FUNCTION FREE_LOCK : BOOL
  VAR_IN_OUT lk : LOCK_STATE; END_VAR
  lk.free := TRUE;
  lk.unlocked := TRUE;
  lk.terms.owner := 0;
  lk.terms.carries := FALSE;
  lk.kept := FALSE;
  FREE_LOCK := FORGET_PASSAGE(lk);
END_FUNCTION

(* Runs while the section is locked. The inputs tell of the neighbours that the terms name. *)
FUNCTION FOLLOW_TRAIN : BOOL
  VAR_IN_OUT lk : LOCK_STATE; s : SECTION_STATE; END_VAR
  VAR_INPUT
    behind_lately : BOOL;
    behind_departed : BOOL;
    behind_advanced : BOOL;
    behind_unlocked : BOOL;
    ahead_seen : BOOL;
    ahead_plain : BOOL;    (* so vehicles may have stood there before a shunting movement *)
    ahead_arrived : BOOL;
    ahead_passed : BOOL;
  END_VAR
  VAR due : BOOL; ok : BOOL; END_VAR

  IF NOT lk.terms.first THEN
    lk.behind_done := lk.behind_done OR behind_unlocked;
    lk.entered := lk.entered OR (behind_advanced AND NOT lk.behind_done);
  ELSE
    IF lk.terms.shunt AND s.plain THEN
      (* Vehicles may have stood here before, so only a change shows the movement. *)
      lk.entered := lk.entered OR (s.arrived AND behind_lately) OR (s.seen AND behind_departed);
    ELSE
      lk.entered := lk.entered OR (s.seen AND behind_lately);                      (* S4.3.1-close *)
    END_IF;
    lk.behind_done := lk.behind_done OR (lk.entered AND NOT behind_lately);
  END_IF;

  lk.advanced := lk.advanced
    OR (lk.entered AND s.lately AND (ahead_arrived OR (lk.terms.shunt AND ahead_plain AND ahead_seen)));
  lk.gone := lk.advanced AND NOT s.seen AND (lk.gone OR ahead_seen);
  lk.passed := lk.gone AND s.vacated;

  IF lk.terms.ahead = 0 THEN
    due := lk.behind_done;
  ELSIF lk.terms.first AND NOT lk.terms.alone THEN
    due := lk.passed AND (lk.behind_done OR lk.terms.shunt OR ahead_passed);
  ELSE
    due := lk.passed AND lk.behind_done;
  END_IF;
  IF (due AND NOT lk.kept) OR s.release_due THEN                                   (* S4.4.4 *)
    ok := FREE_LOCK(lk);
  END_IF;
  FOLLOW_TRAIN := TRUE;
END_FUNCTION

(* Runs after the routes, and before the lock's own TAKE_CLAIM. *)
FUNCTION KEEP_HOLD : BOOL
  VAR_IN_OUT h : HOLD_STATE; lk : LOCK_STATE; END_VAR
  VAR_INPUT granted : BOOL; END_VAR
  IF lk.free THEN
    h.held := h.asked AND lk.asked AND granted;
  END_IF;
  h.asked := FALSE;
  KEEP_HOLD := TRUE;
END_FUNCTION

(* Runs after the routes: an accepted route reserves the section.                      S4.3.1-set *)
FUNCTION TAKE_CLAIM : BOOL
  VAR_IN_OUT lk : LOCK_STATE; END_VAR
  VAR_INPUT granted : BOOL; END_VAR
  IF lk.asked AND granted AND lk.free THEN
    lk.free := FALSE;
    lk.terms := lk.offer;
  END_IF;
  lk.asked := FALSE;
  TAKE_CLAIM := TRUE;
END_FUNCTION
