# By kind and attribute: the value that is the fault, and its OPC UA severity. {} is the object.

point.trailed: {when: true, severity: 900, en: "point {} is trailed", ru: "взрез стрелки {}"}
point.failed: {when: true, severity: 700, en: "point {} did not finish its throw", ru: "стрелка {} не завершила перевод"}
signal.lamp_fault: {when: true, severity: 600, en: "a lamp of signal {} has failed", ru: "неисправна лампа светофора {}"}
supply.on: {when: false, severity: 800, en: "the power supply has failed", ru: "нет электропитания"}
