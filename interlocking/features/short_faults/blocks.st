(* A fault that ends before it has lasted is shown for a while after its end. Nothing reads this.
                                                                                           S4.5.3.6 *)

FUNCTION_BLOCK FB_SHORT_FAULT
  VAR_INPUT faulty : BOOL; lasted : BOOL; END_VAR
  VAR_OUTPUT shown : BOOL; END_VAR
  VAR CONSTANT T_SHOWN : TIME := $short_fault_shown; END_VAR
  VAR was_faulty : BOOL; brief : BOOL; age : TON; END_VAR
  VAR_TEMP ended : BOOL; END_VAR

  brief := brief AND NOT lasted;
  ended := brief AND was_faulty AND NOT faulty;
  brief := brief OR NOT faulty;
  was_faulty := faulty;
  age(IN := NOT ended, PT := T_SHOWN);
  shown := ended OR (shown AND NOT age.Q);
END_FUNCTION_BLOCK
