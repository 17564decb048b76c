# What Berezovka lacks: an overlap, a short approach, a flat frog, a route signal back to back with a
# covering one, a safety siding, a fouling joint, an indicator and a signal that closes on entry.
format: 1
name: Полигон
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
  - {from: j9, to: b2, section: 2П, length: 900}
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
  М9: {kind: shunt, joint: j12, into: 9СП}
  М11: {kind: shunt, joint: j10, into: 7СП}
