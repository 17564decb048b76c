kinds:
  zone: {en: zone, ru: зоны управления}
reasons:
  not_from_here: {en: "this command is not taken from this post", ru: "с этого поста такая команда не принимается"}
  other_commander: {en: "zone {name} is commanded from another post", ru: "зоной {name} управляет другой пост"}
  no_such_holder: {en: "zone {name} has no such post", ru: "для зоны {name} такой пост не предусмотрен"}
  control_not_offered: {en: "zone {name} is not offered to this post", ru: "зона {name} этому посту не предложена"}
  control_held: {en: "the station operator already commands zone {name}", ru: "зоной {name} уже управляет дежурный по станции"}
  no_second_part:
    en: "the commander of zone {name} has not given the second part of this route"
    ru: "из зоны {name} не задана вторая часть этого маршрута"
  first_part_stands:
    en: "the route from {name} must be cancelled first"
    ru: "сначала нужно отменить первую часть маршрута от {name}"
  no_part_here: {en: "this post has no second part of such a route", ru: "у этого поста нет второй части такого маршрута"}
findings:
  post_repeated:
    severity: error
    en: ["two posts are named {name}", "Give every post a name of its own."]
    ru: ["два поста носят имя {name}", "Дайте каждому посту своё имя."]
  post_reserved:
    severity: error
    en: ["the name {name} is kept for the station itself", "Name the post or the zone otherwise."]
    ru: ["имя {name} закреплено за самой станцией", "Назовите пост или зону иначе."]
  zone_empty:
    severity: error
    en: ["zone {name} has no section", "List its sections, or remove it."]
    ru: ["в зоне {name} нет секций", "Укажите её секции или удалите её."]
  zone_unknown_section:
    severity: error
    en: ["zone {name} lists {word}, which is no section", "Name a section."]
    ru: ["в зоне {name} указана {word}, но такой секции нет", "Укажите секцию."]
  zones_overlap:
    severity: error
    en: ["section {word} lies in both zone {other} and zone {name}", "Leave it in one."]
    ru: ["секция {word} входит и в зону {other}, и в зону {name}", "Оставьте её в одной."]
  zones_split_pair:
    severity: error
    en: ["paired points {name} and {other} lie in different zones", "Put both their sections into one zone."]
    ru: ["спаренные стрелки {name} и {other} лежат в разных зонах", "Включите обе их секции в одну зону."]
claims:
  admission:
    en: "at {0}, a request that is not admitted reaches no block, and one for the whole station needs every zone"
    ru: "на станции {0} недопущенная команда не доходит до блоков, а общая команда требует управления всеми зонами"
  same_post:
    en: "at {0}, a responsible command is confirmed only at the post that gave it"
    ru: "на станции {0} ответственная команда подтверждается только с поста, с которого подана"
  control_passing:
    en: "zone {0} has one commander, who changes only by an offer that is taken, or by a confirmed emergency command"
    ru: "у зоны {0} один управляющий пост; он меняется только по предложению и приёму или по ответственной команде"
  section_commander:
    en: "section {0} obeys only the post that commands its zone"
    ru: "секция {0} подчиняется только посту, управляющему её зоной"
  point_commander:
    en: "point {0} obeys only the post that commands its zone, apart from a local post's own commands"
    ru: "стрелка {0} подчиняется только посту, управляющему её зоной, не считая собственных команд местного поста"
  signal_commander:
    en: "signal {0} obeys only the post that commands its zone"
    ru: "светофор {0} подчиняется только посту, управляющему его зоной"
  second_part:
    en: "a route from {0} takes a section or a point of another commander only as he has given it, once"
    ru: "маршрут от {0} занимает секции и стрелки другой зоны только по заданной из неё второй части, один раз"
requirements:
  S4.1.1:
    en: one commander at a time
    ru: единоначалие
    proof: [admission, same_post, control_passing, section_commander, point_commander, signal_commander]
  S4.3.1-zones: {en: routes through two zones, ru: маршруты по двум зонам управления, proof: [second_part]}
