# A ladder of three points. Shunting from М1 can turn at М2, and train routes from Н release as one.
format: 1
name: Угловая
nodes:
  W: {kind: line_end}
  j1: {kind: joint}
  j2: {kind: joint}
  1: {kind: point}
  j3: {kind: joint}
  j4: {kind: joint}
  b0: {kind: buffer}
  3: {kind: point}
  j5: {kind: joint}
  j6: {kind: joint}
  5: {kind: point}
  j7: {kind: joint}
  j8: {kind: joint}
  b1: {kind: buffer}
  b2: {kind: buffer}
  b3: {kind: buffer}
tracks:
  - {from: W, to: j1, section: L, length: 1500}
  - {from: j1, to: j2, section: НП, length: 200}
  - {from: j2, to: 1.normal, section: 1СП, length: 50}
  - {from: j4, to: 1.reverse, section: 1СП, length: 50}
  - {from: b0, to: j4, section: Т, length: 200}
  - {from: 1.toe, to: j3, section: 1СП, length: 30}
  - {from: j3, to: 3.toe, section: 3СП, length: 80}
  - {from: 3.normal, to: j5, section: 3СП, length: 50}
  - {from: 3.reverse, to: j6, section: 3СП, length: 50}
  - {from: j6, to: b3, section: 3П, length: 900}
  - {from: j5, to: 5.toe, section: 5СП, length: 30}
  - {from: 5.normal, to: j7, section: 5СП, length: 50}
  - {from: 5.reverse, to: j8, section: 5СП, length: 50}
  - {from: j7, to: b1, section: 1П, length: 900}
  - {from: j8, to: b2, section: 2П, length: 900}
sections:
  L: {kind: line}
  Т: {kind: siding}
  1П: {kind: track}
  2П: {kind: track}
  3П: {kind: track}
signals:
  Н: {kind: home, joint: j1, into: НП}
  М1: {kind: shunt, joint: j2, into: 1СП}
  М2: {kind: shunt, joint: j3, into: 1СП}
  Ч1: {kind: exit, joint: j7, into: 5СП}
release:
  whole_route: [Н]
  reversal: [М2]
