claims:
  in_turn:
    en: "point {0} does not start while another point of any of its routes, other than its partner, is running"
    ru: "стрелка {0} не трогается, пока переводится другая стрелка любого из её маршрутов, кроме спаренной"
requirements:
  S4.1.5-sequence: {en: throwing points in turn, ru: последовательный перевод стрелок, proof: [in_turn]}
