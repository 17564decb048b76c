# What the import guessed or left out. Each text follows the element's name and id.

named_by_id: {en: "its name is empty or not unique, so its id is used", ru: "имя пусто или повторяется, взят идентификатор"}
named_by_code: {en: "its name is empty or not unique, so its code is used", ru: "имя пусто или повторяется, взят код"}
signal_moved: {en: "moved {0} m to joint {1}", ru: "перенесён на {0} м к стыку {1}"}
joint_added: {en: "no detector is near, so a joint is added", ru: "рядом нет датчика, добавлен стык"}
signal_left_out: {en: "left out, because a signal of type {0} starts no route", ru: "пропущен, сигнал типа {0} не начинает маршрутов"}
board_left_out: {en: "left out as a board, because it has neither type nor function", ru: "пропущен как сигнальный знак: не указаны ни тип, ни назначение"}
no_direction: {en: "left out, because its direction is not up or down", ru: "пропущен, направление не up и не down"}
type_guessed: {en: "it has no type; taken as a main signal, because its function is {0}", ru: "тип не указан; принят поездным по назначению {0}"}
signals_merged: {en: "made one signal with {0}", ru: "объединён со светофором {0}"}
signal_kind: {en: "taken as kind {0}, from where it stands", ru: "по месту установки принят вид {0}"}
detectors_merged: {en: "made one joint with {0}, at the same place", ru: "объединён в один стык с {0}, стоящим там же"}
detector_left_out: {en: "left out, because a reception track is one section", ru: "пропущен, приёмо-отправочный путь образует одну секцию"}
detector_in_ring: {en: "left out, because one section lies on both its sides", ru: "пропущен, по обе стороны от него одна и та же секция"}
track_divided: {en: "it divides a reception track, whose parts stay throat sections unless they end at a buffer", ru: "делит приёмо-отправочный путь; его части, кроме тупиковой, остаются секциями горловины"}
end_guessed: {en: "the file does not say how the track ends; taken as {0}", ru: "не указано, чем кончается путь; принят {0}"}
macroscopic_node: {en: "a station whose tracks are not given; taken as a line end", ru: "раздельный пункт без путевого развития принят за конец перегона"}
section_added: {en: "joint {0} is added beside it, to give it a section of its own", ru: "рядом добавлен стык {0}, чтобы выделить отдельную секцию"}
section_kind: {en: "the section is taken as {0}", ru: "для секции принят вид {0}"}
length_assumed: {en: "{0} and {1} are almost at one place; taken as {2} m apart", ru: "{0} и {1} почти совпадают; между ними принят {2} м"}
double_slip: {en: "a double slip, written as two points toe to toe", ru: "перекрёстный перевод записан как две стрелки"}
single_slip: {en: "a single slip, written as a diamond with points {0} and {1}", ru: "одиночный перекрёстный перевод записан как глухое пересечение со стрелками {0} и {1}"}
slip_unknown: {en: "a single slip that does not say which connection is passable; taken as a diamond, without its curve or points", ru: "не указано, куда ведёт одиночный перекрёстный перевод; принят за глухое пересечение без стрелок"}
crossing_guessed: {en: "its type is not known; taken as a diamond", ru: "тип неизвестен; принято глухое пересечение"}
multiple_switch: {en: "it has several branches, and is written as a point for each", ru: "имеет несколько ответвлений, на каждое записано по стрелке"}
course_along_track: {en: "here and elsewhere, an incoming switch's course is taken as seen along the track, not from its toe", ru: "здесь и далее сторона примыкания принята по направлению пути, а не от остряков"}
points_paired: {en: "paired with {0}, as a crossover", ru: "спарена со стрелкой {0} как съезд"}
points_assumed: {en: "here and elsewhere, frogs are taken as 1/11, and no joint as fouling", ru: "здесь и далее приняты крестовины марки 1/11, без негабаритных стыков"}
unconnected: {en: "left out, because it connects to nothing", ru: "пропущен, так как ни с чем не соединён"}
protection_left_out: {en: "this {0} is left out: no route will lock or check it", ru: "элемент {0} пропущен: маршруты не будут его замыкать и проверять"}
left_out: {en: "left out, like every {0} ({1} in all)", ru: "пропущен, как и все элементы {0} (всего {1})"}
