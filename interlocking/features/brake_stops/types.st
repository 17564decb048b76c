TYPE
  STOP_LIE : (STOP_NONE, STOP_OFF, STOP_ON);

  BRAKE_STOP_STATE : STRUCT
    number : INT;
    detected : STOP_LIE;   (* with the motor off *)
    holds : STOP_LIE;      (* the same, but kept through a short loss *)
    permitted : BOOL;
    excluded : BOOL;
    occupied : BOOL;       (* its track *)
    once : BOOL;           (* one shunting route may still be set on its side *)
    spent : BOOL;          (* that route has been set *)
    asked : BOOL;          (* by the request of this scan, for such a route *)
  END_STRUCT;
END_TYPE
