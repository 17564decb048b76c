reasons:
  point_connected:
    en: "point {name} must be disconnected first"
    ru: "сначала выключите стрелку {name} из управления"
  dummy_on: {en: "point {name} is on a dummy", ru: "стрелка {name} включена на макет"}
  point_cranked:
    en: "point {name} was cranked by hand; confirm how it lies"
    ru: "стрелка {name} переведена курбелем; подтвердите её положение"
  lies_otherwise:
    en: "point {name} is not at rest and detected in that position"
    ru: "стрелка {name} переводится или не имеет контроля этого положения"
alarms:
  point.cranked:
    {when: true, severity: 700, en: "point {} was cranked by hand", ru: "стрелка {} переведена курбелем"}
claims:
  dummy:
    en: "a dummy is put on point {0} only by a confirmed command, while it is disconnected and in no route"
    ru: "макет ставится на стрелку {0} только подтверждённой командой, когда она выключена и не в маршруте"
  crank:
    en: "after hand cranking, point {0} has no detection and stays still until its position is confirmed"
    ru: "после перевода курбелем стрелка {0} не имеет контроля и не переводится до подтверждения её положения"
requirements:
  S4.1.5-disconnect:
    en: "disconnection, the dummy and hand cranking"
    ru: "выключение стрелки, макет и перевод курбелем"
    proof: [point_bar, dummy, crank]
