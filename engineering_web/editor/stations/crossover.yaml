format: 1
name: Съезд

nodes:
  W1: {kind: line_end, at: [0, 0]}
  E1: {kind: line_end, at: [24, 0]}
  W2: {kind: line_end, at: [0, 2]}
  E2: {kind: line_end, at: [24, 2]}
  1: {kind: point, at: [11, 0], paired_with: 3}
  3: {kind: point, at: [13, 2], paired_with: 1}
  j1: {kind: joint, at: [12, 1]}
  j2: {kind: joint, at: [7, 0]}
  j3: {kind: joint, at: [7, 2]}
  j4: {kind: joint, at: [17, 0]}
  j5: {kind: joint, at: [17, 2]}

tracks:
  - {from: W1, to: j2, section: Н1У, length: 1200}
  - {from: j2, to: 1.toe, section: 1СП, length: 200}
  - {from: 1.normal, to: j4, section: 1СП, length: 300}
  - {from: j4, to: E1, section: Ч2У, length: 1200}
  - {from: W2, to: j3, section: Н2У, length: 1200}
  - {from: j3, to: 3.normal, section: 3СП, length: 300}
  - {from: 3.toe, to: j5, section: 3СП, length: 200}
  - {from: j5, to: E2, section: Ч1У, length: 1200}
  - {from: 1.reverse, to: j1, section: 1СП, length: 70.7}
  - {from: j1, to: 3.reverse, section: 3СП, length: 70.7}

sections:
  Н1У: {kind: line}
  Н2У: {kind: line}
  Ч2У: {kind: line}
  Ч1У: {kind: line}

signals:
  Н: {kind: home, joint: j2, into: 1СП}
  НД: {kind: home, joint: j3, into: 3СП}
  ЧД: {kind: home, joint: j4, into: 1СП}
  Ч: {kind: home, joint: j5, into: 3СП}
