# What each property says of the object {0}.

path:
  en: "signal {0} shows proceed only over a path that is set, locked for it, clear and protected"
  ru: "светофор {0} открыт только по установленному, замкнутому, свободному и охраняемому маршруту"
aspect:
  en: "signal {0} shows no more than its path and the next signal allow"
  ru: "показание светофора {0} не выше того, что допускают маршрут и следующий светофор"
cancellation:
  en: "the route from {0} is cancelled only on command, at stop, and with the right delay"
  ru: "маршрут от {0} отменяется только по команде, при закрытом светофоре и с нужной выдержкой"
back_to_back:
  en: "the two signals at joint {0} never both show proceed"
  ru: "два светофора у стыка {0} не бывают открыты одновременно"
fouling:
  en: "no movement is authorised up to or from a fouling joint that one from {0} passes"
  ru: "у негабаритного стыка, мимо которого открыт маршрут от {0}, не открыт другой маршрут"
drive:
  en: "point {0} is not driven while it or its partner is locked, blocked or occupied"
  ru: "стрелка {0} не переводится, пока она или спаренная замкнута, заблокирована или занята"
detection:
  en: "point {0} counts as detected only in its position, or for less than 5 s after a loss"
  ru: "стрелка {0} считается под контролем только в своём положении или менее 5 с после его потери"
circuit:
  en: "section {0} times its occupancy and its vacancy as the rules say"
  ru: "секция {0} отсчитывает занятость и свободность по правилам"
one_movement:
  en: "track {0} is claimed twice only by shunting routes"
  ru: "на путь {0} одновременно заданы только маневровые маршруты"
unlocking:
  en: "section {0} unlocks only by passage, cancellation or emergency release, each after its delay"
  ru: "секция {0} размыкается только поездом, отменой или искусственно, каждый раз с выдержкой"
can_clear:
  en: "signal {0} can clear for each of its routes"
  ru: "светофор {0} может открыться по каждому своему маршруту"
claim:
  en: "under signal {0} at proceed, each lock knows where the movement comes from and goes to"
  ru: "при открытом светофоре {0} каждая секция замкнута с верным направлением движения"
lamps:
  en: "signal {0} lights only whole lamps for proceed, and otherwise its stop lamp"
  ru: "светофор {0} разрешает движение только исправными лампами, иначе включает запрещающий огонь"
once:
  en: "one command clears signal {0} once, except in automatic working, and a command closes it"
  ru: "одна команда открывает светофор {0} один раз, кроме автодействия, и команда его перекрывает"
cutoff:
  en: "the motor of point {0} is cut off in time"
  ru: "двигатель стрелки {0} отключается вовремя"
passage:
  en: "section {0} records a passage only as the track circuits show it, in order"
  ru: "секция {0} фиксирует проследование только по рельсовым цепям и по порядку"
emergency:
  en: "an emergency release of section {0} needs its own confirmed command, and takes 180 s"
  ru: "искусственное размыкание секции {0} требует своей подтверждённой команды и длится 180 с"
confirmation:
  en: "at {0} a responsible command is confirmed once, by the same person, within 30 s"
  ru: "на станции {0} ответственная команда подтверждается один раз, тем же лицом, в течение 30 с"
supply:
  en: "at {0} a loss of supply is ridden out for under 5 s"
  ru: "на станции {0} пропадание питания не учитывается менее 5 с"
section_bar:
  en: "section {0} is blocked from the command until it is unblocked"
  ru: "секция {0} заблокирована с момента команды до разблокирования"
point_bar:
  en: "point {0} is blocked or disconnected from the command until that is lifted"
  ru: "стрелка {0} заблокирована или выключена с момента команды до её отмены"
signal_bar:
  en: "signal {0} is blocked from the command until it is unblocked"
  ru: "светофор {0} заблокирован с момента команды до разблокирования"
