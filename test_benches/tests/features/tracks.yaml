format: 1
name: Парк осмотра

nodes:
  W1: {kind: line_end, at: [0, 0]}
  E1: {kind: line_end, at: [40, 0]}
  1: {kind: point, at: [9, 0]}
  2: {kind: point, at: [31, 0]}
  j7: {kind: joint, at: [2, 0]}
  j8: {kind: joint, at: [38, 0]}
  j1: {kind: joint, at: [5, 0]}
  j2: {kind: joint, at: [35, 0]}
  j3: {kind: joint, at: [14, 0]}
  j4: {kind: joint, at: [26, 0]}
  j5: {kind: joint, at: [14, -2]}
  j6: {kind: joint, at: [26, -2]}

tracks:
  - {from: W1, to: j7, section: Н1У, length: 1200}
  - {from: j7, to: j1, section: НП, length: 200}
  - {from: j1, to: 1.toe, section: 1СП, length: 200}
  - {from: 1.normal, to: j3, section: 1СП, length: 70}
  - {from: j3, to: j4, section: 1П, length: 600}
  - {from: j4, to: 2.normal, section: 2СП, length: 70}
  - {from: 2.toe, to: j2, section: 2СП, length: 200}
  - {from: j2, to: j8, section: ЧП, length: 200}
  - {from: j8, to: E1, section: Ч1У, length: 1200}
  - {from: 1.reverse, to: j5, section: 1СП, length: 70}
  - {from: j5, to: j6, section: 3П, length: 600}
  - {from: j6, to: 2.reverse, section: 2СП, length: 70}

sections:
  Н1У: {kind: line}
  Ч1У: {kind: line}
  1П: {kind: track}
  3П: {kind: track}

signals:
  Н: {kind: home, joint: j7, into: НП}
  Ч: {kind: home, joint: j8, into: ЧП}
  М1: {kind: shunt, joint: j1, into: 1СП, two_white: true}
  М2: {kind: shunt, joint: j2, into: 2СП}
  Ч1: {kind: exit, joint: j3, into: 1СП}
  Н1: {kind: exit, joint: j4, into: 2СП}
  Ч3: {kind: exit, joint: j5, into: 1СП, shunt: true}
  Н3: {kind: exit, joint: j6, into: 2СП, shunt: true}

protected_tracks:
  1П: {post: ПТО1}
  3П: {post: ПТО3, wired: true}

brake_stops:
  УТС3: {track: 3П, joint: j6, post: К3, wired: true}
