(* IF FEATURE zones *)
(* The control hierarchy. Every object lies in one zone, and a zone has one commander.        S4.1.1

   - The commander offers the zone to another post, and goes on commanding until that post takes it.
     An offer to oneself withdraws the one before.
   - In an emergency the station operator takes it without an offer, by a responsible command.
   - A change of commander withdraws whatever waits for a confirmation. A restart changes nothing. *)

(* Runs before the mailbox, for each zone that the request touches. *)
FUNCTION NEED_COMMANDER : BOOL
  VAR_IN_OUT cmd : COMMAND_STATE; z : ZONE_STATE; END_VAR
  VAR_INPUT post : INT; END_VAR
  IF NOT z.known OR post <> z.post THEN
    cmd.admitted := FALSE;
    cmd.foreign_zone := z.number;
  END_IF;
  NEED_COMMANDER := TRUE;
END_FUNCTION

(* Runs right after the mailbox. A post that the zone cannot have is given as 0. *)
FUNCTION_BLOCK FB_ZONE
  VAR_IN_OUT z : ZONE_STATE; cmd : COMMAND_STATE; END_VAR
  VAR_INPUT number : INT; own_post : INT; dispatcher_post : INT; parent_post : INT; END_VAR
  VAR_OUTPUT offered : HOLDER_ROLE := HOLDER_NOBODY; marked : BOOL; END_VAR
  VAR RETAIN holder : HOLDER_ROLE; END_VAR
  VAR taker : INT; END_VAR
  VAR_TEMP ok : BOOL; role : HOLDER_ROLE; post : INT; END_VAR

  z.number := number;
  z.changed := marked AND cmd.confirmed;
  IF z.changed THEN
    holder := HOLDER_STATION;
  END_IF;
  marked := marked AND cmd.pending;

  IF cmd.target = number THEN
    CASE cmd.op OF
      OP_OFFER_CONTROL:
        CASE cmd.argument OF
          1: role := HOLDER_OPERATOR; post := own_post;
          2: role := HOLDER_DISPATCHER; post := dispatcher_post;
          3: role := HOLDER_PARENT; post := parent_post;
        END_CASE;
        cmd.handled := TRUE;
        IF post = 0 AND cmd.argument <> 0 THEN
          ok := REFUSE(cmd, WHY_NO_SUCH_HOLDER, number);
        ELSIF role = holder THEN
          offered := HOLDER_NOBODY;
        ELSE
          offered := role;
          taker := post;
        END_IF;
      OP_TAKE_CONTROL:
        cmd.handled := TRUE;
        IF offered = HOLDER_NOBODY OR cmd.post <> taker THEN
          ok := REFUSE(cmd, WHY_CONTROL_NOT_OFFERED, number);
        ELSE
          holder := offered;
          z.changed := TRUE;
          cmd.pending := FALSE;
        END_IF;
      OP_SEIZE_CONTROL:
        cmd.handled := TRUE;
        IF holder = HOLDER_STATION THEN
          ok := REFUSE(cmd, WHY_CONTROL_HELD, number);
        ELSE
          marked := TRUE;
        END_IF;
    END_CASE;
  END_IF;
  IF z.changed THEN
    offered := HOLDER_NOBODY;
  END_IF;

  CASE holder OF
    HOLDER_OPERATOR: z.post := own_post;
    HOLDER_DISPATCHER: z.post := dispatcher_post;
    HOLDER_PARENT: z.post := parent_post;
    ELSE z.post := 0;
  END_CASE;
  IF z.post = 0 THEN
    holder := HOLDER_STATION;  (* also if a new design has no such post *)
  END_IF;
  z.known := TRUE;
  z.holder := holder;
  z.dispatched := holder = HOLDER_DISPATCHER;
END_FUNCTION_BLOCK
(* END FEATURE *)
(* IF FEATURE second_parts *)

(* The second part of a route: what the routes from one signal need of another zone.   S4.3.1-zones

   - Where that zone has another commander, he gives his part first, for one route, once.
   - Both parts are then set and locked as one route, so the signal clears only when both are locked.
   - The second part cannot be cancelled while the first stands, and is freed with it, with no delay
     of its own. One that is given and not yet used is cancelled at once.
   - It lapses when either zone changes hands. Automatic working needs one commander for both. *)

TYPE
  PART_STATE : STRUCT
    given : INT;           (* the number of the route; 0 for none *)
    needed : BOOL;         (* the signal's present route goes through the zone *)
  END_STRUCT;
END_TYPE

(* In the row of each route that touches the zone. *)
FUNCTION NEED_PART : BOOL
  VAR_IN_OUT rt : ROUTE_STATE; part : PART_STATE; z : ZONE_STATE; END_VAR
  VAR_INPUT post : INT; END_VAR
  VAR ok : BOOL; END_VAR
  IF rt.asking AND post <> z.post AND part.given <> rt.number THEN
    ok := OBSTRUCT(rt, WHY_NO_SECOND_PART, z.number);
  END_IF;
  part.needed := TRUE;
  NEED_PART := TRUE;
END_FUNCTION

(* Runs after the zones. `touches` says that the route in the request goes through this zone. *)
FUNCTION KEEP_PART : BOOL
  VAR_IN_OUT part : PART_STATE; rt : ROUTE_STATE; z : ZONE_STATE; first : ZONE_STATE; cmd : COMMAND_STATE; END_VAR
  VAR_INPUT signal : INT; touches : BOOL; END_VAR
  VAR ok : BOOL; END_VAR
  IF z.changed OR first.changed THEN
    part.given := 0;
  END_IF;
  IF cmd.target = signal AND cmd.post = z.post AND z.post <> first.post THEN
    IF cmd.op = OP_GIVE_PART AND touches THEN
      cmd.handled := TRUE;
      part.given := cmd.argument;
    ELSIF cmd.op = OP_CANCEL_PART AND part.given <> 0 THEN
      cmd.handled := TRUE;
      part.given := 0;
    ELSIF cmd.op = OP_CANCEL_PART AND part.needed AND rt.number <> 0 THEN
      cmd.handled := TRUE;
      ok := REFUSE(cmd, WHY_FIRST_PART_STANDS, signal);
    END_IF;
  END_IF;
  IF part.needed AND z.post <> first.post THEN
    rt.auto := FALSE;
    IF cmd.op = OP_AUTO_MODE AND cmd.target = signal AND cmd.argument = 1 THEN
      cmd.op := OP_NONE;
      ok := REFUSE(cmd, WHY_OTHER_COMMANDER, z.number);
    END_IF;
  END_IF;
  part.needed := FALSE;
  KEEP_PART := TRUE;
END_FUNCTION

(* Runs after the routes. *)
FUNCTION SPEND_PART : BOOL
  VAR_IN_OUT part : PART_STATE; cmd : COMMAND_STATE; END_VAR
  VAR_INPUT signal : INT; END_VAR
  (* IF FEATURE auxiliary call_on *)
  IF cmd.granted AND cmd.starter = signal THEN
  (* ELSE FEATURE *)
  IF cmd.granted AND cmd.target = signal THEN
  (* END FEATURE *)
    part.given := 0;
  END_IF;
  SPEND_PART := TRUE;
END_FUNCTION
(* END FEATURE *)
