reasons:
  lamps_cut:
    en: "the proceed lamps of signal {name} are cut off after a fault"
    ru: "разрешающие огни светофора {name} отключены после отказа"
  lamps_sound:
    en: "the lamps of signal {name} are not cut off"
    ru: "огни светофора {name} не отключены"
alarms:
  signal.lamps_cut:
    when: true
    severity: 950
    en: "a proceed lamp of signal {} did not obey; they are cut off"
    ru: "разрешающий огонь светофора {} не соответствовал команде; огни отключены"
  signal.filament_fault:
    {when: true, severity: 300, en: "a filament of signal {} has failed", ru: "перегорела нить лампы светофора {}"}
claims:
  dark:
    en: "a proceed lamp of signal {0} that is wrongly lit or dark for 1.5 s closes it and cuts its feed, until a confirmed reset"
    ru: "разрешающий огонь светофора {0}, 1,5 с не соответствующий команде, перекрывает его и снимает питание до подтверждённого сброса"
  filaments:
    en: "the lit lamps of signal {0} change to their reserve filaments together, when one loses its main filament"
    ru: "горящие лампы светофора {0} вместе переходят на резервные нити, когда у одной перегорает основная"
requirements:
  S4.1.6-lamps: {en: "lamp proving, filaments and modes", ru: "контроль ламп, нити и режимы горения", proof: [lamps, dark, filaments]}
