kinds:
  protection: {en: track with protection, ru: ограждаемого пути}
reasons:
  track_protected: {en: "track {name} is protected for inspection", ru: "путь {name} ограждён для осмотра состава"}
  point_protects: {en: "point {name} is locked away from a protected track", ru: "стрелка {name} замкнута ограждением пути"}
  protection_not_asked: {en: "the inspector has not asked to protect track {name}", ru: "нет запроса на ограждение пути {name}"}
  protection_routed: {en: "track {name} is locked, or a route leads from it", ru: "путь {name} замкнут, или с него задан маршрут"}
  protection_local: {en: "{name} is under local control", ru: "{name}: действует местное управление"}
findings:
  protection_no_track:
    severity: error
    en: ["{name} is to be protected, but is no reception and departure track", "Name a section of the kind track."]
    ru: ["{name} ограждается, но не является приёмо-отправочным путём", "Укажите секцию вида track."]
  protection_twice:
    severity: error
    en: ["{name} and {other} are parts of one track, which is protected as a whole", "Keep only one of them."]
    ru: ["{name} и {other} — части одного пути, который ограждается целиком", "Оставьте одну из них."]
  protection_torn:
    severity: error
    en: ["to protect track {name}, point {point} would have to lie both ways", "Unpair the point, or do not protect this track."]
    ru: ["для ограждения пути {name} стрелка {point} нужна в обоих положениях", "Разделите спаренные стрелки или не ограждайте этот путь."]
  protection_open:
    severity: warning
    en: ["no point can turn vehicles from {section} away from track {name}", "Add a point, or protect that end by the station's instructions."]
    ru: ["нет стрелки, отводящей подвижной состав с {section} от пути {name}", "Добавьте стрелку или ограждайте этот конец по инструкции станции."]
alarms:
  protection.state: {when: failed, severity: 900, en: "the points that protect track {} are not detected away", ru: "нет контроля охранного положения стрелок ограждения пути {}"}
claims:
  protection_consent:
    en: "track {0} is protected only on request, with consent and without local control, and only the inspector ends that"
    ru: "путь {0} ограждается только по запросу, с согласия дежурного и без местного управления, а снимает ограждение только оператор осмотра"
  protection_routes:
    en: "no route enters or leaves track {0} while it is protected"
    ru: "на ограждённый путь {0} и с него нет маршрутов"
  protection_points:
    en: "no point is driven towards track {0} while it is protected, and it is shown so only while they all lie away"
    ru: "стрелки не переводятся в сторону ограждённого пути {0}, и ограждение показано только при их охранном положении"
requirements:
  S4.3.12: {en: protection of a track for inspection, ru: ограждение приёмо-отправочного пути, proof: [protection_consent, protection_routes, protection_points]}
