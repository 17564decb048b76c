(* The power supply. While the feeder changes, every track circuit, point and lamp drops out at once.

   - Until the supply has been back long enough for them to pick up, it is not steady, and
     nothing that drops is taken for a train or for a failed lamp.                     S4.3.1-hold
   - What is under way waits for it.
   - An outage as long as the ride-through closes every signal. *)

FUNCTION_BLOCK FB_SUPPLY
  VAR_INPUT present : BOOL; END_VAR
  VAR_OUTPUT steady : BOOL; holds : BOOL; changing : BOOL; END_VAR
  VAR CONSTANT T_PICK_UP : TIME := $pick_up; T_RIDE_THROUGH : TIME := $ride_through; END_VAR
  VAR back : TON; outage : TON; END_VAR
  back(IN := present, PT := T_PICK_UP);
  steady := back.Q;
  outage(IN := NOT steady, PT := T_RIDE_THROUGH);
  holds := NOT outage.Q;
  changing := holds AND NOT steady;
END_FUNCTION_BLOCK
