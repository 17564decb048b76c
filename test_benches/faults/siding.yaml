format: 1
name: Siding
nodes:
  W: {kind: line_end}
  j1: {kind: joint}
  1: {kind: point}
  j2: {kind: joint}
  j3: {kind: joint}
  b1: {kind: buffer}
  b2: {kind: buffer}
tracks:
  - {from: W, to: j1, section: L, length: 1200}
  - {from: j1, to: 1.toe, section: P, length: 40}
  - {from: 1.normal, to: j2, section: P, length: 50}
  - {from: 1.reverse, to: j3, section: P, length: 50}
  - {from: j2, to: b1, section: T1, length: 700}
  - {from: j3, to: b2, section: T2, length: 700}
sections:
  L: {kind: line}
  T1: {kind: track}
  T2: {kind: track}
signals:
  H: {kind: home, joint: j1, into: P}
  X1: {kind: exit, joint: j2, into: P}
  X2: {kind: exit, joint: j3, into: P}
