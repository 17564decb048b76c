format: 1
name: Разъезд
nodes:
  W: {kind: line_end, at: [0, 0]}
  j1: {kind: joint, at: [4, 0]}
  1: {kind: point, at: [7, 0]}
  j2: {kind: joint, at: [11, 0]}
  j3: {kind: joint, at: [11, 2]}
  b1: {kind: buffer, at: [18, 0]}
  b2: {kind: buffer, at: [18, 2]}
tracks:
  - {from: W, to: j1, section: НУ, length: 1500}
  - {from: j1, to: 1.toe, section: 1СП, length: 60.1}
  - {from: 1.normal, to: j2, section: 1СП, length: 60.2}
  - {from: 1.reverse, to: j3, section: 1СП, length: 60.3}
  - {from: j2, to: b1, section: 1П, length: 850}
  - {from: j3, to: b2, section: 2П, length: 850}
sections:
  НУ: {kind: line}
  1П: {kind: track}
  2П: {kind: track}
signals:
  Н: {kind: home, joint: j1, into: 1СП}
  Ч1: {kind: exit, joint: j2, into: 1СП}
  Ч2: {kind: exit, joint: j3, into: 1СП}
