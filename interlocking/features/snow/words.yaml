kinds:
  snow: {en: snow clearer, ru: устройства очистки}
findings:
  snow_no_points:
    severity: error
    en: ["snow clearer {name} serves no point", "List its points, or remove it."]
    ru: ["устройству очистки {name} не назначены стрелки", "Укажите его стрелки или удалите его."]
  snow_unknown_point:
    severity: error
    en: ["snow clearer {name} serves {word}, which is no point", "Name a point."]
    ru: ["устройство очистки {name} обслуживает {word}, но такой стрелки нет", "Укажите стрелку."]
alarms:
  snow.failed: {when: true, severity: 400, en: "snow clearer {} has failed", ru: "неисправно устройство очистки {}"}
claims:
  snow:
    en: "snow clearer {0} runs only on command, and not while somebody works at one of its points"
    ru: "устройство очистки {0} работает только по команде и не во время работ на его стрелках"
requirements:
  S4.1.5-snow: {en: snow clearing, ru: очистка стрелок от снега, proof: [snow]}
