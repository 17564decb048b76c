# What the import guessed or left out. {0} is the element; further numbers are details.

named_by_id: {en: "{0}: its name is empty or not unique, so its id is used", ru: "{0}: имя пусто или повторяется, взят идентификатор"}
signal_moved: {en: "{0}: moved {1} m to its detector", ru: "{0}: перенесён на {1} м к датчику"}
joint_added: {en: "{0}: no detector is near, so a joint is added", ru: "{0}: рядом нет датчика, добавлен стык"}
signal_left_out: {en: "{0}: left out, because a signal of type {1} starts no route", ru: "{0}: пропущен, сигнал типа {1} не начинает маршрутов"}
no_direction: {en: "{0}: left out, because its direction is not up or down", ru: "{0}: пропущен, направление не up и не down"}
signals_merged: {en: "{0}: made one signal with {1}", ru: "{0}: объединён со светофором {1}"}
signal_kind: {en: "{0}: taken as kind {1}, from where it stands", ru: "{0}: по месту установки принят вид {1}"}
detectors_merged: {en: "{0}: made one joint with the detector beside it", ru: "{0}: объединён с соседним датчиком в один стык"}
detector_left_out: {en: "{0}: left out, because a reception track is one section", ru: "{0}: пропущен, приёмо-отправочный путь образует одну секцию"}
end_guessed: {en: "{0}: the file does not say how the track ends; taken as {1}", ru: "{0}: не указано, чем кончается путь; принят {1}"}
section_added: {en: "{0}: a joint is added beside it, to give it a section of its own", ru: "{0}: рядом добавлен стык, чтобы выделить отдельную секцию"}
section_kind: {en: "section {0}: taken as {1}", ru: "секция {0}: принят вид {1}"}
double_slip: {en: "{0}: a double slip, written as two points toe to toe", ru: "{0}: перекрёстный перевод записан как две стрелки"}
single_slip: {en: "{0}: a single slip, taken as a diamond, without its curve", ru: "{0}: одиночный перекрёстный перевод принят за глухое пересечение"}
unconnected: {en: "{0}: left out, because it connects to nothing", ru: "{0}: пропущен, так как ни с чем не соединён"}
left_out: {en: "{0}: {1} such elements are left out", ru: "{0}: пропущено таких элементов: {1}"}
points_assumed: {en: "{0}: all are taken as single, with 1/11 frogs and no fouling joints", ru: "{0}: все приняты одиночными, марки 1/11, без негабаритных стыков"}
