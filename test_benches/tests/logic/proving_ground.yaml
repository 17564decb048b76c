# What Berezovka lacks: an overlap, a short approach, flat frogs, a route signal back to back with a
# covering one, a safety siding, a fouling joint, an indicator and a signal that closes on entry.
# With a crossover too, it uses every block, and is the station of the mutation benchmark.
format: 1
name: Полигон
settings: {braking_distance: 1000}
nodes:
  W: {kind: line_end}
  j0: {kind: joint}
  j1: {kind: joint}
  j2: {kind: joint}
  1: {kind: point, frog: 1/18}
  j3: {kind: joint}
  j4: {kind: joint}
  j5: {kind: joint}
  7: {kind: point}
  j6: {kind: joint}
  j7: {kind: joint}
  E: {kind: line_end}
  5: {kind: point, frog: 1/22}
  j8: {kind: joint}
  b1: {kind: buffer}
  j9: {kind: joint}
  j13: {kind: joint}
  2: {kind: point, frog: 1/22, paired_with: 4}
  j14: {kind: joint}
  E2: {kind: line_end}
  j15: {kind: joint}
  4: {kind: point, frog: 1/22}
  j16: {kind: joint}
  E3: {kind: line_end}
  j17: {kind: joint}
  b2: {kind: buffer}
  j10: {kind: joint, fouling: true}
  9: {kind: point}
  j11: {kind: joint}
  b3: {kind: buffer}
  j12: {kind: joint}
  b4: {kind: buffer}
tracks:
  - {from: W, to: j0, section: L0, length: 1000}
  - {from: j0, to: j1, section: L1, length: 1500}
  - {from: j1, to: j2, section: A, length: 20}
  - {from: j2, to: 1.toe, section: 1СП, length: 30}
  - {from: 1.normal, to: j3, section: 1СП, length: 50}
  - {from: 1.reverse, to: j4, section: 1СП, length: 50}
  - {from: j3, to: j5, section: B, length: 500}
  - {from: j5, to: 7.toe, section: 7СП, length: 30}
  - {from: 7.normal, to: j6, section: 7СП, length: 50}
  - {from: j6, to: j7, section: 1П, length: 900}
  - {from: j7, to: E, section: E1, length: 1500}
  - {from: j4, to: 5.reverse, section: 5СП, length: 50}
  - {from: j8, to: 5.normal, section: 5СП, length: 50}
  - {from: b1, to: j8, section: УТ, length: 50}
  - {from: 5.toe, to: j9, section: 5СП, length: 30}
  - {from: j9, to: j13, section: 2П, length: 900}
  - {from: j13, to: 2.toe, section: 2СП, length: 30}
  - {from: 2.normal, to: j14, section: 2СП, length: 50}
  - {from: j14, to: E2, section: E2, length: 1500}
  - {from: 2.reverse, to: j15, section: 2СП, length: 50}
  - {from: j15, to: 4.reverse, section: 4СП, length: 50}
  - {from: 4.toe, to: j16, section: 4СП, length: 30}
  - {from: j16, to: E3, section: E3, length: 1500}
  - {from: j17, to: 4.normal, section: 4СП, length: 50}
  - {from: b2, to: j17, section: 3П, length: 900}
  - {from: 7.reverse, to: j10, section: 7СП, length: 10}
  - {from: j10, to: 9.reverse, section: 9СП, length: 60}
  - {from: j11, to: 9.normal, section: 9СП, length: 50}
  - {from: b3, to: j11, section: D1, length: 200}
  - {from: 9.toe, to: j12, section: 9СП, length: 30}
  - {from: j12, to: b4, section: D2, length: 200}
sections:
  L0: {kind: line}
  L1: {kind: line, overlap: L0}
  E1: {kind: line}
  E2: {kind: line}
  E3: {kind: line}
  3П: {kind: track}
  1П: {kind: track}
  2П: {kind: track}
  УТ: {kind: siding, safety: true}
  D1: {kind: siding}
  D2: {kind: siding}
signals:
  Н: {kind: home, joint: j1, into: A, indicator: true}
  М1: {kind: shunt, joint: j2, into: 1СП}
  НМ: {kind: route, joint: j5, into: 7СП, shunt: true}
  М7: {kind: shunt, joint: j5, into: B}
  Н1: {kind: exit, joint: j7, into: E1}
  Ч: {kind: home, joint: j7, into: 1П}
  Ч1: {kind: exit, joint: j6, into: 7СП, shunt: true}
  Ч2: {kind: exit, joint: j9, into: 5СП, shunt: true, close_on_entry: true}
  Н2: {kind: exit, joint: j13, into: 2СП}
  ЧД: {kind: home, joint: j16, into: 4СП, shunt: true}
  Ч3: {kind: home, joint: j14, into: 2СП}
  М9: {kind: shunt, joint: j12, into: 9СП}
  М11: {kind: shunt, joint: j10, into: 7СП}
