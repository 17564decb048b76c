# A dispatcher, a parent station, and a zone whose border lies inside the routes from Н.
format: 1
name: Разъезд
nodes:
  W: {kind: line_end}
  j1: {kind: joint}
  j2: {kind: joint}
  1: {kind: point}
  j3: {kind: joint}
  j4: {kind: joint}
  b1: {kind: buffer}
  b2: {kind: buffer}
tracks:
  - {from: W, to: j1, section: L, length: 1500}
  - {from: j1, to: j2, section: НП, length: 200}
  - {from: j2, to: 1.toe, section: 1СП, length: 30}
  - {from: 1.normal, to: j3, section: 1СП, length: 50}
  - {from: 1.reverse, to: j4, section: 1СП, length: 50}
  - {from: j3, to: b1, section: 1П, length: 900}
  - {from: j4, to: b2, section: 2П, length: 900}
sections:
  L: {kind: line}
  1П: {kind: track}
  2П: {kind: track}
signals:
  Н: {kind: home, joint: j1, into: НП}
  Ч1: {kind: exit, joint: j3, into: 1СП, shunt: true}
  Ч2: {kind: exit, joint: j4, into: 1СП}
control:
  dispatcher: ДНЦ
  parent: Опорная
  zones:
    Парк: {sections: [1СП, 1П, 2П]}
