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
  en: "no movement is authorised up to a fouling joint that one from {0} passes"
  ru: "к негабаритному стыку, мимо которого открыт маршрут от {0}, не открыт другой маршрут"
drive:
  en: "point {0} is not driven while it or its partner is locked, blocked or occupied"
  ru: "стрелка {0} не переводится, пока она или спаренная замкнута, заблокирована или занята"
detection:
  en: "point {0} counts as detected only in its position, or for less than 5 s after a loss"
  ru: "стрелка {0} считается под контролем только в своём положении или менее 5 с после его потери"
circuit:
  en: "section {0} times its occupancy, its vacancy and its emergency release as the rules say"
  ru: "секция {0} отсчитывает занятость, свободность и искусственное размыкание по правилам"
one_movement:
  en: "track {0} is claimed twice only by shunting routes"
  ru: "на путь {0} одновременно заданы только маневровые маршруты"
unlocking:
  en: "section {0} unlocks only by passage, cancellation or emergency release, each after its delay"
  ru: "секция {0} размыкается только поездом, отменой или искусственно, каждый раз с выдержкой"
can_clear:
  en: "signal {0} can clear for each of its routes"
  ru: "светофор {0} может открыться по каждому своему маршруту"
