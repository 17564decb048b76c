reasons:
  two_white: {en: "a route on to track {name} has been signalled with two white lights", ru: "на путь {name} задан маршрут по двум белым огням"}
findings:
  idle_two_white:
    severity: warning
    en: ["signal {name} has a second white lamp, but no shunting route on to a track", "Remove two_white."]
    ru: ["у светофора {name} есть второй белый огонь, но нет маневрового маршрута на путь", "Удалите two_white."]
claims:
  two_white:
    en: "signal {0} shows two white lights only for a clear track with no other route and no local control"
    ru: "светофор {0} показывает два белых огня только на свободный путь без других маршрутов и местного управления"
  two_white_kept:
    en: "no other route is set on to track {0} while one that was given two white lights holds it"
    ru: "на путь {0} не задаётся другой маршрут, пока он замкнут маршрутом по двум белым огням"
requirements:
  S4.3.2-two-white: {en: two white lights, ru: два белых огня, proof: [two_white, two_white_kept, lamps]}
