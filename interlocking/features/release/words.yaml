findings:
  release_unknown_signal:
    severity: error
    en: ["a way of release is chosen for {name}, which is no signal", "Name a signal."]
    ru: ["способ размыкания задан для {name}, но такого светофора нет", "Укажите светофор."]
  release_no_train_route:
    severity: error
    en: ["whole-route release is chosen for {name}, where no train route starts", "Take it off the list."]
    ru: ["маршрутное размыкание задано для {name}, но от него нет поездных маршрутов", "Уберите его из списка."]
  release_no_reversal:
    severity: error
    en: ["no shunting movement can turn at {name}", "Name a shunting signal that a shunting route passes from behind."]
    ru: ["угловой заезд за светофор {name} невозможен", "Укажите маневровый светофор, за который ведёт встречный маневровый маршрут."]
claims:
  whole_route:
    en: "a train route from {0} is ordered to keep its locks until a train has left every section before its end"
    ru: "поездной маршрут от {0} удерживает замыкание, пока поезд не освободит все секции до его конца"
  reversal:
    en: "a reversal in section {0} is recorded only as the signal and the track circuits show it, in order"
    ru: "угловой заезд на секции {0} фиксируется только по светофору и рельсовым цепям и по порядку"
  left_over:
    en: "a reversal releases section {0} only with all the rest of that shunting route clear"
    ru: "угловой заезд размыкает секцию {0} только при свободности всего остатка маневрового маршрута"
requirements:
  S4.3.6: {en: whole-route release, ru: маршрутное размыкание, proof: [whole_route]}
  S4.3.5-reversal: {en: release after a reversal, ru: размыкание при угловом заезде, proof: [reversal, left_over]}
