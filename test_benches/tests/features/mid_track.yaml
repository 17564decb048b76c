format: 1
name: Стрелки в пути

# 1П is one section with point 11. Track 3 is divided, with point 21 in a section of its own.
nodes:
  W: {kind: line_end, at: [0, 0]}
  E: {kind: line_end, at: [44, 0]}
  1: {kind: point, at: [8, 0]}
  2: {kind: point, at: [36, 0]}
  11: {kind: point, at: [20, 0]}
  21: {kind: point, at: [21, -3]}
  j1: {kind: joint, at: [5, 0]}
  j2: {kind: joint, at: [39, 0]}
  j3: {kind: joint, at: [13, 0]}
  j4: {kind: joint, at: [31, 0]}
  j5: {kind: joint, at: [13, -3]}
  j6: {kind: joint, at: [31, -3]}
  j7: {kind: joint, at: [18, -3]}
  j8: {kind: joint, at: [26, -3]}
  j9: {kind: joint, at: [25, -6]}
  j10: {kind: joint, at: [24, 3]}
  b1: {kind: buffer, at: [30, -6]}
  b2: {kind: buffer, at: [30, 3]}

tracks:
  - {from: W, to: j1, section: НУ, length: 1200}
  - {from: j1, to: 1.toe, section: 1СП, length: 100}
  - {from: 1.normal, to: j3, section: 1СП, length: 70}
  - {from: 1.reverse, to: j5, section: 1СП, length: 70}
  - {from: j3, to: 11.toe, section: 1П, length: 400}
  - {from: 11.normal, to: j4, section: 1П, length: 400}
  - {from: 11.reverse, to: j10, section: 1П, length: 60}
  - {from: j10, to: b2, section: 11Т, length: 200}
  - {from: j5, to: j7, section: 3АП, length: 350}
  - {from: j7, to: 21.toe, section: 21СП, length: 30}
  - {from: 21.normal, to: j8, section: 21СП, length: 60}
  - {from: 21.reverse, to: j9, section: 21СП, length: 60}
  - {from: j9, to: b1, section: 21Т, length: 200}
  - {from: j8, to: j6, section: 3БП, length: 350}
  - {from: j4, to: 2.normal, section: 2СП, length: 70}
  - {from: j6, to: 2.reverse, section: 2СП, length: 70}
  - {from: 2.toe, to: j2, section: 2СП, length: 100}
  - {from: j2, to: E, section: ЧУ, length: 1200}

sections:
  НУ: {kind: line}
  ЧУ: {kind: line}
  1П: {kind: track}
  3АП: {kind: track}
  3БП: {kind: track}
  11Т: {kind: siding}
  21Т: {kind: siding}

signals:
  Н: {kind: home, joint: j1, into: 1СП}
  Ч: {kind: home, joint: j2, into: 2СП}
  Ч1: {kind: exit, joint: j3, into: 1СП}
  Н1: {kind: exit, joint: j4, into: 2СП}
  Ч3: {kind: exit, joint: j5, into: 1СП}
  Н3: {kind: exit, joint: j6, into: 2СП}
  М11: {kind: shunt, joint: j10, into: 1П}
  М21: {kind: shunt, joint: j7, into: 21СП}
  М22: {kind: shunt, joint: j8, into: 21СП}
  М23: {kind: shunt, joint: j9, into: 21СП}
