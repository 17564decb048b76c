format: 1
name: Стрелочная улица

nodes:
  W1: {kind: line_end, at: [0, 0]}
  E1: {kind: line_end, at: [48, 0]}
  1: {kind: point, at: [8, 0]}
  2: {kind: point, at: [40, 0]}
  3: {kind: point, at: [10, 2]}
  4: {kind: point, at: [38, 2]}
  5: {kind: point, at: [12, 4]}
  6: {kind: point, at: [36, 4]}
  j1: {kind: joint, at: [9, 1]}
  j2: {kind: joint, at: [39, 1]}
  j3: {kind: joint, at: [5, 0]}
  j4: {kind: joint, at: [43, 0]}
  j5: {kind: joint, at: [18, 0]}
  j6: {kind: joint, at: [30, 0]}
  j7: {kind: joint, at: [18, 2]}
  j8: {kind: joint, at: [30, 2]}
  j9: {kind: joint, at: [18, 4]}
  j10: {kind: joint, at: [30, 4]}
  j11: {kind: joint, at: [18, 6]}
  j12: {kind: joint, at: [30, 6]}

tracks:
  - {from: W1, to: j3, section: Н1У, length: 1200}
  - {from: j3, to: 1.toe, section: 1СП, length: 150}
  - {from: 1.normal, to: j5, section: 1СП, length: 500}
  - {from: j5, to: j6, section: 1П, length: 600}
  - {from: j6, to: 2.normal, section: 2СП, length: 500}
  - {from: 2.toe, to: j4, section: 2СП, length: 150}
  - {from: j4, to: E1, section: Ч1У, length: 1200}
  - {from: 1.reverse, to: j1, section: 1СП, length: 70.7}
  - {from: j1, to: 3.toe, section: 3-5СП, length: 70.7}
  - {from: 3.normal, to: 5.toe, section: 3-5СП, length: 141.4}
  - {from: 5.normal, to: j11, section: 3-5СП, length: 341.4}
  - {from: j11, to: j12, section: 6П, length: 600.1}
  - {from: j12, to: 6.normal, section: 4-6СП, length: 341.4, bends: [[34, 6]]}
  - {from: 6.toe, to: 4.normal, section: 4-6СП, length: 141.4}
  - {from: 4.toe, to: j2, section: 4-6СП, length: 70.7}
  - {from: j2, to: 2.reverse, section: 2СП, length: 70.7}
  - {from: 3.reverse, to: j7, section: 3-5СП, length: 400}
  - {from: j7, to: j8, section: 2П, length: 600}
  - {from: j8, to: 4.reverse, section: 4-6СП, length: 400}
  - {from: 5.reverse, to: j9, section: 3-5СП, length: 300}
  - {from: j9, to: j10, section: 4П, length: 600}
  - {from: j10, to: 6.reverse, section: 4-6СП, length: 300}

sections:
  Н1У: {kind: line}
  Ч1У: {kind: line}
  1П: {kind: track}
  2П: {kind: track}
  4П: {kind: track}
  6П: {kind: track}

signals:
  Н: {kind: home, joint: j3, into: 1СП}
  Ч: {kind: home, joint: j4, into: 2СП}
  Ч1: {kind: exit, joint: j5, into: 1СП}
  Н1: {kind: exit, joint: j6, into: 2СП}
  Ч2: {kind: exit, joint: j7, into: 3-5СП}
  Н2: {kind: exit, joint: j8, into: 4-6СП}
  Ч4: {kind: exit, joint: j9, into: 3-5СП}
  Н4: {kind: exit, joint: j10, into: 4-6СП}
  Ч6: {kind: exit, joint: j11, into: 3-5СП}
  Н6: {kind: exit, joint: j12, into: 4-6СП}
