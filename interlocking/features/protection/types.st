TYPE
  PROTECTION_STAGE : (PROTECTION_OFF, PROTECTION_REQUESTED, PROTECTION_SETTING, PROTECTION_ON, PROTECTION_FAILED);

  (* What the points that lead away from a track show, all together. *)
  GUARD_STATE : STRUCT
    can : BOOL;            (* each lies away, or can be thrown so *)
    why : REASON_CODE;     (* if not *)
    culprit : INT;
    away : BOOL;
    moving : BOOL;
  END_STRUCT;
END_TYPE
