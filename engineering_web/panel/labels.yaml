# The panel's words for what a configuration shows and obeys. What is missing here is shown by its own name.

kinds:
  Signal: {en: Signal, ru: Светофор}
  Point: {en: Point, ru: Стрелка}
  Section: {en: Section, ru: Секция}
  Supply: {en: Power supply, ru: Электропитание}
  Mode: {en: Mode, ru: Режим}
  Snow: {en: Snow clearer, ru: Очистка стрелок}

# By `Kind/Attribute=value`, or else by `Kind/Attribute`, which is then followed by the value.
# An empty text hides the state. A state that is false or empty shows only if it is listed.
states:
  Signal/Proceed=true: {en: open, ru: открыт}
  Signal/Proceed=false: {en: closed, ru: закрыт}
  Signal/Blocked=true: {en: barred from use, ru: заблокирован}
  Signal/Auto=true: {en: automatic working, ru: автодействие}
  Signal/LampFault=true: {en: lamp failed, ru: перегорела лампа}
  Signal/Stage=idle: {en: "", ru: ""}
  Signal/Stage=setting: {en: route being set, ru: маршрут задаётся}
  Signal/Stage=locked: {en: route locked, ru: маршрут замкнут}
  Signal/Stage=used: {en: route in use, ru: маршрут используется}
  Signal/Stage=cancelling: {en: route being cancelled, ru: маршрут отменяется}
  Signal/Stage=failed: {en: route failed, ru: сбой маршрута}
  Signal/Route: {en: route, ru: маршрут}
  Signal/Indicator: {en: route indicator, ru: маршрутный указатель}
  Signal/Aspect: {en: aspect, ru: показание}
  Signal/Aspect=dark: {en: dark, ru: погашен}
  Signal/Aspect=red: {en: red, ru: красный}
  Signal/Aspect=blue: {en: blue, ru: синий}
  Signal/Aspect=white: {en: white, ru: белый}
  Signal/Aspect=two_white: {en: two white, ru: два белых}
  Signal/Aspect=call_on: {en: calling-on, ru: пригласительный}
  Signal/Aspect=yellow: {en: yellow, ru: жёлтый}
  Signal/Aspect=green: {en: green, ru: зелёный}
  Signal/Aspect=flashing_yellow: {en: flashing yellow, ru: жёлтый мигающий}
  Signal/Aspect=two_yellow: {en: two yellow, ru: два жёлтых}
  Signal/Aspect=two_yellow_flashing: {en: "two yellow, upper flashing", ru: "два жёлтых, верхний мигает"}
  Signal/Aspect=two_yellow_stripe: {en: two yellow and a stripe, ru: два жёлтых и полоса}
  Signal/Aspect=two_yellow_two_stripes: {en: two yellow and two stripes, ru: два жёлтых и две полосы}
  Signal/Aspect=two_yellow_flashing_stripe:
    {en: "two yellow, upper flashing, and a stripe", ru: "два жёлтых, верхний мигает, и полоса"}
  Signal/Aspect=two_yellow_flashing_two_stripes:
    {en: "two yellow, upper flashing, and two stripes", ru: "два жёлтых, верхний мигает, и две полосы"}
  Signal/Aspect=flashing_green_yellow_stripe:
    {en: "flashing green, yellow and a stripe", ru: "зелёный мигающий, жёлтый и полоса"}
  Signal/Aspect=flashing_green_yellow_two_stripes:
    {en: "flashing green, yellow and two stripes", ru: "зелёный мигающий, жёлтый и две полосы"}
  Point/Position=normal: {en: lies normal, ru: в плюсе}
  Point/Position=reverse: {en: lies reverse, ru: в минусе}
  Point/Position=none: {en: no detection, ru: нет контроля}
  Point/Moving=true: {en: moving, ru: переводится}
  Point/Locked=true: {en: locked, ru: замкнута}
  Point/Blocked=true: {en: blocked, ru: заблокирована}
  Point/Trailed=true: {en: trailed, ru: взрез}
  Point/Failed=true: {en: throw failed, ru: недоперевод}
  Point/Disconnected=true: {en: disconnected, ru: выключена из управления}
  Section/Occupied=false: {en: clear, ru: свободна}
  Section/Occupied=true: {en: occupied, ru: занята}
  Section/Locked=true: {en: locked, ru: замкнута}
  Section/Blocked=true: {en: blocked, ru: заблокирована}
  Section/Reserved=true: {en: reserved, ru: зарезервирована}
  Section/Releasing=true: {en: emergency release, ru: искусственное размыкание}
  Section/Marked=true: {en: awaits confirmation, ru: ждёт подтверждения}
  Section/Ownerless=true: {en: locked since the start, ru: замкнута с момента пуска}
  Section/Route=none: {en: "", ru: ""}
  Section/Route=train: {en: train route, ru: поездной маршрут}
  Section/Route=shunt: {en: shunting route, ru: маневровый маршрут}
  Signal/Auxiliary=true: {en: auxiliary route, ru: маршрут без открытия светофора}
  Point/Forced=true: {en: forced throw, ru: вспомогательный перевод}
  Point/Excluded=true: {en: detection excluded, ru: контроль исключён}
  Section/Excluded=true: {en: occupancy excluded, ru: занятость исключена}
  Mode/Current=main: {en: main, ru: основной}
  Mode/Current=auxiliary: {en: auxiliary, ru: вспомогательный}
  Mode/Current=emergency: {en: emergency, ru: аварийный}
  Supply/On=true: {en: "on", ru: есть}
  Supply/On=false: {en: "off", ru: нет}
  Snow/On=true: {en: switched on, ru: включена}
  Snow/On=false: {en: switched off, ru: выключена}
  Snow/Running=true: {en: running, ru: работает}
  Snow/Failed=true: {en: failed, ru: отказ}

# By the command's fixed words and its choice, or else by its first word. It is offered only `when` that holds.
commands:
  cancel: {en: Cancel route, ru: Отменить маршрут}
  close: {en: Close, ru: Перекрыть}
  open: {en: Reopen, ru: Открыть повторно}
  auto on: {en: Automatic on, ru: Включить автодействие, when: Auto=false}
  auto off: {en: Automatic off, ru: Выключить автодействие, when: Auto=true}
  point normal: {en: Normal, ru: В плюс}
  point reverse: {en: Reverse, ru: В минус}
  block: {en: Block, ru: Заблокировать, when: Blocked=false}
  unblock: {en: Unblock, ru: Разблокировать, when: Blocked=true}
  disconnect: {en: Disconnect, ru: Выключить из управления, when: Disconnected=false}
  connect: {en: Connect, ru: Включить в управление, when: Disconnected=true}
  snow on: {en: Switch on, ru: Включить}
  snow off: {en: Switch off, ru: Выключить}
  release: {en: Emergency release…, ru: Искусственное размыкание…}
  release_all: {en: Release the whole station…, ru: Разомкнуть всю станцию…}
  call_on: {en: Calling-on signal…, ru: Пригласительный сигнал…}
  force_point normal: {en: Force normal…, ru: Вспомогательный перевод в плюс…}
  force_point reverse: {en: Force reverse…, ru: Вспомогательный перевод в минус…}
  exclude section: {en: Exclude false occupancy…, ru: Исключить ложную занятость…, when: Occupied=true}
  exclude point: {en: Exclude detection…, ru: Исключить контроль…, when: Position=none}
  include: {en: End the exclusion, ru: Снять исключение, when: Excluded=true}

# What a responsible command does once it is confirmed, by its first word. A name in braces is one of the delays.
effects:
  release:
    en: >-
      The signals over these sections close at once. After {emergency_release} s the sections and their points
      are freed, even if occupied. Make sure that no train is on them or can run into them.
    ru: >-
      Светофоры на эти секции сразу перекроются. Через {emergency_release} с секции и их стрелки разомкнутся,
      даже если они заняты. Убедитесь, что на них нет поезда и он не может на них выехать.
  call_on:
    en: >-
      For up to 90 s the signal calls a train on, over the points as they lie. No track circuit is checked.
      Make sure that the path is the one you mean, and that no vehicle is on it or moving towards it.
    ru: >-
      На время до 90 с включится пригласительный сигнал по стрелкам, как они лежат. Свободность не проверяется.
      Убедитесь, что маршрут приготовлен верно, свободен и навстречу ничто не движется.
  force_point:
    en: >-
      The point and its partner move at once, although its section shows occupied.
      Make sure on the spot that no vehicle is on the section or about to enter it.
    ru: >-
      Стрелка и спаренная с ней сразу переведутся, хотя её секция показывает занятость.
      Убедитесь на месте, что на секции нет подвижного состава и он на неё не въезжает.
  exclude:
    en: >-
      The next auxiliary route to be set or cancelled within {exclusion} s will not check this object.
      Make sure on the spot that the section is clear, or that the point is clamped as it was last commanded.
    ru: >-
      При ближайшем задании или отмене маршрута без открытия светофора в течение {exclusion} с этот объект не проверяется.
      Убедитесь на месте, что секция свободна или что стрелка заперта в положении последней команды.
  release_all:
    en: >-
      After {emergency_release} s every section that has been locked since the start is freed, with its points.
      Make sure that all movements in the station have stopped.
    ru: >-
      Через {emergency_release} с разомкнутся все секции, замкнутые с момента пуска, и их стрелки.
      Убедитесь, что все передвижения на станции остановлены.
  other:
    en: This command sets aside a check of the interlocking. Make sure yourself that it is safe.
    ru: Эта команда снимает одну из проверок централизации. Лично убедитесь, что это безопасно.
