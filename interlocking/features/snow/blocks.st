(* A snow clearer.                                                                       S4.1.5-snow

   - It runs from the command until the next, or for its time.
   - It stops while the safety contact of one of its points is open, for then somebody works there.
   - It has failed if it does not follow its output in time. *)

FUNCTION_BLOCK FB_SNOW
  VAR_IN_OUT cmd : COMMAND_STATE; END_VAR
  VAR_INPUT
    number : INT;
    contacts_closed : BOOL;
    running : BOOL;
    time_up : BOOL;
  END_VAR
  VAR_OUTPUT wanted : BOOL; work : BOOL; failed : BOOL; END_VAR
  VAR CONSTANT T_ANSWER : TIME := $snow_answer; END_VAR
  VAR answer_time : TON; END_VAR

  wanted := wanted AND NOT time_up;
  IF cmd.op = OP_SNOW AND cmd.target = number THEN
    cmd.handled := TRUE;
    wanted := cmd.argument = 1;
  END_IF;
  work := wanted AND contacts_closed;
  answer_time(IN := work XOR running, PT := T_ANSWER);
  failed := answer_time.Q;
END_FUNCTION_BLOCK
