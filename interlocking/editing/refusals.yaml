gone:
  en: "That object is no longer on the plan."
  ru: "Этого объекта на плане уже нет."
crowded:
  en: "Tracks meeting like this make neither a point nor a diamond. Start the branch one step further on."
  ru: "Такое примыкание не образует ни стрелки, ни глухого пересечения. Начните ответвление на шаг дальше."
signal_in_the_way:
  en: "A point cannot lie at a joint with a signal. Move the joint, or start the branch beside it."
  ru: "Стрелка не может лежать на стыке со светофором. Сдвиньте стык или начните ответвление рядом."
no_track:
  en: "There is no track here. Click on a track."
  ru: "Здесь нет пути. Щёлкните по пути."
no_room:
  en: "{name} is already here. Choose a place beside it."
  ru: "Здесь уже находится {name}. Выберите место рядом."
no_end:
  en: "A buffer stands at the loose end of a track. Click on such an end."
  ru: "Упор ставится на свободном конце пути. Щёлкните по такому концу."
twin_signal:
  en: "Signal {name} already faces this way here."
  ru: "В эту сторону здесь уже обращён светофор {name}."
nothing_to_copy:
  en: "Select some track to copy."
  ru: "Для копирования выделите пути."
name_taken:
  en: "The name {name} is already in use."
  ru: "Имя {name} уже занято."
bad_name:
  en: "A name has 1 to 80 characters, with no space at either end, and cannot look like 1.toe."
  ru: "Имя содержит от 1 до 80 знаков, без пробелов по краям, и не может иметь вид 1.toe."
missing:
  en: "A value is needed."
  ru: "Нужно задать значение."
too_small:
  en: "The value is too small: the limit is {limit}."
  ru: "Значение слишком мало: предел — {limit}."
too_large:
  en: "The value is too large: the limit is {limit}."
  ru: "Значение слишком велико: предел — {limit}."
bad_value:
  en: "This value cannot be used: {cause}."
  ru: "Такое значение недопустимо ({cause})."
