findings:
  retry_no_dispatcher:
    severity: warning
    en: ["point_retry does nothing, for {name} has no dispatcher", "Name one under control, or remove the key."]
    ru: ["point_retry не действует: у станции {name} нет диспетчера", "Укажите его в control или удалите ключ."]
alarms:
  point.gave_up:
    {when: true, severity: 700, en: "point {} failed to throw twice", ru: "стрелка {} не перевелась с двух попыток"}
claims:
  retry:
    en: "point {0} is tried again only under dispatcher control, in a clear section, and only once for a command"
    ru: "перевод стрелки {0} повторяется только при диспетчерском управлении, на свободной секции и один раз на команду"
requirements:
  S4.1.5-retry: {en: a second try of a throw, ru: двукратный перевод стрелки, proof: [retry, drive]}
