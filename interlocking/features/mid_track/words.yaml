findings:
  mid_track_pair:
    severity: error
    en: ["{route} needs point {name} in its track one way, and its partner the other", "Unpair the points, or strike the route out."]
    ru: ["маршруту {route} стрелка {name} в пути нужна в одном положении, а спаренная с ней — в другом", "Разделите стрелки или исключите маршрут."]
  mid_track_undivided:
    severity: warning
    en: ["track {name} is one section with its points, so no shunting route leads on to it while it is occupied", "Give the points a section of their own."]
    ru: ["путь {name} составляет одну секцию со стрелками, поэтому маневровый маршрут на занятый путь невозможен", "Выделите стрелки в отдельную секцию."]
  mid_track_unsignalled:
    severity: warning
    en: ["no signal at joint {name} keeps shunting off the points in {section}", "Put a shunting signal at that joint."]
    ru: ["у стыка {name} нет светофора, ограждающего стрелки секции {section} от манёвров", "Поставьте у этого стыка маневровый светофор."]
claims:
  mid_track:
    en: "the points in the track before signal {0} stay locked until a departure's first section is released"
    ru: "стрелки в пути перед светофором {0} замкнуты до размыкания первой секции маршрута отправления"
requirements:
  S4.3.5-mid-track: {en: points in the middle of a track, ru: стрелки в середине пути, proof: [mid_track, path, unlocking]}
