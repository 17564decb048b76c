alarms:
  section.short_fault:
    {when: true, severity: 200, en: "section {} read occupied for a moment", ru: "кратковременная занятость секции {}"}
  point.short_fault:
    {when: true, severity: 300, en: "point {} lost its detection for a moment", ru: "кратковременная потеря контроля стрелки {}"}
  supply.short_fault:
    {when: true, severity: 200, en: "the power supply dropped for a moment", ru: "кратковременное пропадание питания"}
requirements:
  S4.5.3.6: {en: states shown to the operator, ru: индикация для дежурного по станции}
