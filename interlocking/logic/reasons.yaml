# Why a command is refused, or what is remarked on one that is accepted. {name} is the object.
# The order gives the codes in the reply, so new reasons go at the end.

none: {en: "", ru: ""}
not_understood: {en: "the logic knows no such request", ru: "логике неизвестен такой запрос"}
awaiting_confirmation: {en: "nothing happens until you confirm", ru: "команда ждёт подтверждения"}
nothing_to_confirm:
  en: "no responsible command is waiting; it may have lapsed"
  ru: "нет ответственной команды, ждущей подтверждения; возможно, время истекло"
other_person:
  en: "only the person who gave the command can confirm it"
  ru: "подтвердить команду может только тот, кто её подал"
no_supply: {en: "the power supply is off", ru: "нет электропитания"}
section_occupied: {en: "section {name} is occupied", ru: "секция {name} занята"}
section_taken: {en: "section {name} is locked or reserved", ru: "секция {name} замкнута или зарезервирована"}
section_blocked: {en: "section {name} is blocked", ru: "секция {name} заблокирована"}
section_releasing:
  en: "section {name} is under emergency release"
  ru: "идёт искусственное размыкание секции {name}"
section_not_locked: {en: "section {name} is not locked", ru: "секция {name} не замкнута"}
fouling_occupied: {en: "fouling section {name} is occupied", ru: "негабаритная секция {name} занята"}
overlap_occupied: {en: "overlap section {name} is occupied", ru: "защитный участок {name} занят"}
route_fouls: {en: "a conflicting route to {name} is set", ru: "установлен враждебный маршрут на {name}"}
point_locked: {en: "point {name} is locked or reserved", ru: "стрелка {name} замкнута или зарезервирована"}
point_blocked: {en: "point {name} is blocked", ru: "стрелка {name} заблокирована"}
point_disconnected: {en: "point {name} is disconnected", ru: "стрелка {name} выключена из управления"}
point_undetected: {en: "point {name} is not detected", ru: "нет контроля стрелки {name}"}
contact_open:
  en: "the safety contact of point {name} is open"
  ru: "выключен блок-контакт привода стрелки {name}"
signal_blocked: {en: "signal {name} is blocked", ru: "светофор {name} заблокирован"}
signal_busy: {en: "signal {name} already has a route", ru: "от светофора {name} уже задан маршрут"}
opposite_signal:
  en: "the signal back to back with {name} has a route"
  ru: "задан маршрут от светофора, стоящего в створе с {name}"
not_covered:
  en: "covering signal {name} does not show stop"
  ru: "на светофоре прикрытия {name} нет запрещающего показания"
lamp_out: {en: "a lamp of signal {name} is out", ru: "неисправна лампа светофора {name}"}
no_route: {en: "signal {name} has no route", ru: "от светофора {name} маршрут не задан"}
no_train_route:
  en: "signal {name} has no whole train route to keep"
  ru: "от светофора {name} нет полного поездного маршрута для автодействия"
route_used: {en: "the route from {name} has been entered", ru: "маршрут от {name} уже используется"}
stays_locked:
  en: "signal {name} is closed, but its route stays locked: it is used, occupied or partly released"
  ru: "светофор {name} перекрыт, но маршрут остаётся замкнутым: он используется, занят или частично разомкнут"
in_service:
  en: "no section is still locked from the start; name each section to release"
  ru: "нет секций, замкнутых с момента пуска; укажите каждую размыкаемую секцию"
