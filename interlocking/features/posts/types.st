(* IF FEATURE zones *)
(* Who commands a zone. *)

TYPE
  HOLDER_ROLE : (HOLDER_STATION, HOLDER_OPERATOR, HOLDER_DISPATCHER, HOLDER_PARENT, HOLDER_NOBODY);

  ZONE_STATE : STRUCT
    number : INT;
    known : BOOL;          (* false until the first scan has read who held it before the start *)
    post : INT;            (* its one commander *)
    holder : HOLDER_ROLE;
    changed : BOOL;        (* in this scan *)
    dispatched : BOOL;
  END_STRUCT;
END_TYPE
(* END FEATURE *)
