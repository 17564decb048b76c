kinds:
  area: {en: area, ru: района}
listing:
  title: {en: "Local area {}, variant {}", ru: "Район местного управления {}, вариант {}"}
  sections: {en: Sections, ru: Секции}
  points: {en: Points, ru: Стрелки}
  signals: {en: Signals, ru: Светофоры}
  flank: {en: Flank points, ru: Охранные стрелки}
  fouling: {en: Fouling sections, ru: Негабаритные секции}
  barred: {en: Routes barred, ru: Исключаемые маршруты}
reasons:
  area_local: {en: "area {name} is under local control", ru: "район {name} на местном управлении"}
  area_central: {en: "area {name} is under central control", ru: "район {name} на центральном управлении"}
  area_variant: {en: "area {name} has no such variant", ru: "у района {name} нет такого варианта"}
  area_post: {en: "only the supervisor of area {name} can do that", ru: "это может только руководитель манёвров района {name}"}
  area_no_consent:
    en: "the supervisor of area {name} has not consented to that variant"
    ru: "нет согласия руководителя манёвров района {name} на этот вариант"
  area_not_recalled:
    en: "the station operator has not asked for area {name} back"
    ru: "дежурный по станции не запросил возврат района {name}"
  area_returning: {en: "area {name} is already being returned", ru: "уже идёт возврат района {name}"}
  area_not_smaller:
    en: "that variant is not a part of what is local in area {name}"
    ru: "этот вариант не является частью переданного варианта района {name}"
  area_flank:
    en: "flank point {name} is not detected in its guarding position"
    ru: "нет контроля охранного положения стрелки {name}"
  area_switch:
    en: "the local switch of point {name} does not match the point"
    ru: "положение коммутатора стрелки {name} не соответствует её положению"
  area_protected: {en: "track {name} is protected", ru: "путь {name} ограждён"}
  area_stop: {en: "the brake stop on track {name} may be worked", ru: "на пути {name} разрешено управление упором"}
  area_two_white:
    en: "a route under two white lights leads onto track {name}"
    ru: "на путь {name} задан маршрут по двум белым огням"
  area_point: {en: "point {name} is under local control", ru: "стрелка {name} на местном управлении"}
  area_holds: {en: "point {name} guards a local area", ru: "стрелка {name} замкнута как охранная для района местного управления"}
  area_not_his: {en: "point {name} does not obey this post now", ru: "стрелка {name} сейчас не управляется с этого поста"}
  area_unfit:
    en: "point {name} is blocked or disconnected, or its safety contact is open"
    ru: "стрелка {name} заблокирована, выключена, либо выключен её блок-контакт"
  area_signal:
    en: "signal {name} is under local control; block it, or seize its area"
    ru: "светофор {name} на местном управлении; заблокируйте его или выполните аварийный возврат района"
findings:
  area_no_sections:
    severity: error
    en: ["area {name} has no outline", "Pick its sections, or remove it."]
    ru: ["у района {name} нет границ", "Укажите его секции или удалите его."]
  area_no_variants:
    severity: error
    en: ["area {name} has no variant", "Name one. Without sections of its own, it is the whole area."]
    ru: ["у района {name} нет вариантов", "Назовите вариант. Без своих секций он охватывает весь район."]
  area_unknown_section:
    severity: error
    en: ["area {name} takes in {word}, which is no section", "Name a section."]
    ru: ["в район {name} входит {word}, но такой секции нет", "Укажите секцию."]
  area_unknown_point:
    severity: error
    en: ["area {name} holds {word}, which is no point", "Name a point."]
    ru: ["для района {name} указана охранная стрелка {word}, но такой нет", "Укажите стрелку."]
  area_on_line:
    severity: error
    en: ["area {name} takes in {word}, which is open line", "Leave it out."]
    ru: ["в район {name} входит участок перегона {word}", "Исключите его."]
  area_overlap:
    severity: error
    en: ["area {name} shares throat section {word} with another area", "Only tracks and sidings can be shared."]
    ru: ["секция горловины {word} входит и в район {name}, и в другой район", "Общими могут быть только пути и тупики."]
  area_variant_outside:
    severity: error
    en: ["a variant of area {name} takes in {word}, which is outside the area", "Name a section of the area."]
    ru: ["в вариант района {name} входит {word}, которой нет в районе", "Укажите секцию района."]
  area_open:
    severity: error
    en:
      - "in variant {variant} of area {name}, no point or signal keeps shunting out of {word}"
      - "Take that section in, or put a signal at the boundary."
    ru:
      - "в варианте {variant} района {name} ни стрелка, ни светофор не исключают выезд на {word}"
      - "Включите эту секцию в вариант или поставьте светофор на границе."
  area_no_headshunt:
    severity: warning
    en: ["variant {variant} of area {name} has no headshunt, so signals from its tracks stay at stop", "Take in a siding."]
    ru: ["в варианте {variant} района {name} нет вытяжного пути, и светофоры с его путей не откроются", "Включите в него тупик."]
alarms:
  area.control: {when: seized, severity: 600, en: "area {} is being taken back in an emergency", ru: "идёт аварийный возврат района {}"}
claims:
  hand_over:
    en: "area {0} is handed over only as a foreseen variant, on command, with consent, and guarded"
    ru: "район {0} передаётся только по предусмотренному варианту, по команде, с согласия и под охраной"
  area_return:
    en: "area {0} returns only after 60 s: by request and consent with its point sections clear, or by a confirmed emergency command"
    ru: "район {0} возвращается только через 60 с: по запросу и согласию при свободных стрелочных секциях либо по подтверждённой аварийной команде"
  area_exclusive:
    en: "while area {0} is local, no route is set into it or signalled over it, and no other area has any of it"
    ru: "пока район {0} на местном управлении, в него не задаются маршруты, не открываются светофоры, и он не передан другому району"
  one_commander:
    en: "point {0} never obeys both a supervisor and the centre, and nobody while it guards an area"
    ru: "стрелка {0} не управляется одновременно с местного и центрального постов, а в охранном положении не управляется вовсе"
  local_white:
    en: "under local control, white on signal {0} leads only within a guarded area, and from a track only to a headshunt"
    ru: "при местном управлении белый огонь светофора {0} ведёт только в пределах охраняемого района, а с пути — только на вытяжку"
  local_section:
    en: "the logic knows section {0} as local exactly while a variant has it"
    ru: "секция {0} считается переданной на местное управление, только пока входит в переданный вариант"
requirements:
  S4.3.9: {en: handing an area over, ru: передача района на местное управление, proof: [hand_over]}
  S4.3.9-exclude: {en: no route into a local area, ru: исключение маршрутов в район местного управления, proof: [area_exclusive, local_section]}
  S4.3.10: {en: returning an area, ru: возврат района на центральное управление, proof: [area_return]}
  S4.3.11-points: {en: points under local control, ru: стрелки на местном управлении, proof: [one_commander]}
  S4.3.11-signals: {en: signals under local control, ru: светофоры на местном управлении, proof: [local_white]}
  S4.4.10: {en: emergency return of an area, ru: аварийный возврат района, proof: [area_return]}
