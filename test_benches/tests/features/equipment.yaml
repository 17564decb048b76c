# A crossover and a single point on one route, and every key of the equipment.
format: 1
name: Оснастка
settings:
  point_throwing: in_turn
  point_retry: true
  point_dummies: true
  hand_cranking: true
  dark_proving: true
  reserve_filaments: true
  night_mode: true
  short_faults: true
nodes:
  W: {kind: line_end}
  j1: {kind: joint}
  1: {kind: point, paired_with: 3, auto_return: 30}
  j2: {kind: joint}
  j3: {kind: joint}
  E: {kind: line_end}
  j4: {kind: joint}
  3: {kind: point}
  b1: {kind: buffer}
  5: {kind: point}
  j5: {kind: joint}
  b2: {kind: buffer}
  j6: {kind: joint}
  b3: {kind: buffer}
tracks:
  - {from: W, to: j1, section: НУ, length: 1200}
  - {from: j1, to: 1.toe, section: 1СП, length: 50}
  - {from: 1.normal, to: j2, section: 1СП, length: 60}
  - {from: j2, to: j3, section: 1П, length: 800}
  - {from: j3, to: E, section: ЧУ, length: 1200}
  - {from: 1.reverse, to: j4, section: 1СП, length: 50}
  - {from: j4, to: 3.reverse, section: 3СП, length: 50}
  - {from: b1, to: 3.normal, section: 3СП, length: 60}
  - {from: 3.toe, to: 5.toe, section: 3СП, length: 30}
  - {from: 5.normal, to: j5, section: 3СП, length: 60}
  - {from: j5, to: b2, section: 3П, length: 800}
  - {from: 5.reverse, to: j6, section: 3СП, length: 60}
  - {from: j6, to: b3, section: 5П, length: 800}
sections:
  НУ: {kind: line}
  ЧУ: {kind: line}
  1П: {kind: track}
  3П: {kind: track}
  5П: {kind: track}
signals:
  Н: {kind: home, joint: j1, into: 1СП}
  Н1: {kind: exit, joint: j3, into: ЧУ}
  Ч: {kind: home, joint: j3, into: 1П}
  Ч1: {kind: exit, joint: j2, into: 1СП}
  М5: {kind: shunt, joint: j6, into: 3СП}
routes:
  - {start: Н, end: 1П, flank: {5: normal}}
control: {dispatcher: ДНЦ}
snow_clearers:
  Обогрев: {points: [1, 3]}
  Обдув: {points: [5], run_for: 20}
