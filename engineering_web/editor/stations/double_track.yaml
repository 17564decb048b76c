format: 1
name: Двухпутная

nodes:
  W1: {kind: line_end, at: [0, 0]}
  E1: {kind: line_end, at: [58, 0]}
  W2: {kind: line_end, at: [0, 2]}
  E2: {kind: line_end, at: [58, 2]}
  1: {kind: point, at: [8, 0], paired_with: 3}
  3: {kind: point, at: [10, 2], paired_with: 1}
  5: {kind: point, at: [13, 2], paired_with: 7}
  7: {kind: point, at: [15, 0], paired_with: 5}
  2: {kind: point, at: [50, 2], paired_with: 4}
  4: {kind: point, at: [48, 0], paired_with: 2}
  6: {kind: point, at: [45, 0], paired_with: 8}
  8: {kind: point, at: [43, 2], paired_with: 6}
  9: {kind: point, at: [18, 0]}
  10: {kind: point, at: [40, 0]}
  11: {kind: point, at: [18, 2]}
  12: {kind: point, at: [40, 2]}
  j1: {kind: joint, at: [9, 1]}
  j2: {kind: joint, at: [14, 1]}
  j3: {kind: joint, at: [49, 1]}
  j4: {kind: joint, at: [44, 1]}
  j5: {kind: joint, at: [5, 0]}
  j6: {kind: joint, at: [5, 2]}
  j7: {kind: joint, at: [53, 0]}
  j8: {kind: joint, at: [53, 2]}
  j9: {kind: joint, at: [23, 0]}
  j10: {kind: joint, at: [35, 0]}
  j11: {kind: joint, at: [23, 2]}
  j12: {kind: joint, at: [35, 2]}
  j13: {kind: joint, at: [23, -2]}
  j14: {kind: joint, at: [35, -2]}
  j15: {kind: joint, at: [23, 4]}
  j16: {kind: joint, at: [35, 4]}

tracks:
  - {from: W1, to: j5, section: Н1У, length: 1200}
  - {from: j5, to: 1.toe, section: 1-9СП, length: 150}
  - {from: 1.normal, to: 7.normal, section: 1-9СП, length: 350}
  - {from: 7.toe, to: 9.toe, section: 1-9СП, length: 150}
  - {from: 9.normal, to: j9, section: 1-9СП, length: 250}
  - {from: j9, to: j10, section: 1П, length: 600}
  - {from: j10, to: 10.normal, section: 4-10СП, length: 250}
  - {from: 10.toe, to: 6.normal, section: 4-10СП, length: 250}
  - {from: 6.toe, to: 4.toe, section: 4-10СП, length: 150}
  - {from: 4.normal, to: j7, section: 4-10СП, length: 250}
  - {from: j7, to: E1, section: Ч2У, length: 1200}
  - {from: W2, to: j6, section: Н2У, length: 1200}
  - {from: j6, to: 3.normal, section: 3-11СП, length: 250}
  - {from: 3.toe, to: 5.toe, section: 3-11СП, length: 150}
  - {from: 5.normal, to: 11.toe, section: 3-11СП, length: 250}
  - {from: 11.normal, to: j11, section: 3-11СП, length: 250}
  - {from: j11, to: j12, section: 2П, length: 600}
  - {from: j12, to: 12.normal, section: 2-12СП, length: 250}
  - {from: 12.toe, to: 8.toe, section: 2-12СП, length: 150}
  - {from: 8.normal, to: 2.normal, section: 2-12СП, length: 350}
  - {from: 2.toe, to: j8, section: 2-12СП, length: 150}
  - {from: j8, to: E2, section: Ч1У, length: 1200}
  - {from: 1.reverse, to: j1, section: 1-9СП, length: 70.7}
  - {from: j1, to: 3.reverse, section: 3-11СП, length: 70.7}
  - {from: 5.reverse, to: j2, section: 3-11СП, length: 70.7}
  - {from: j2, to: 7.reverse, section: 1-9СП, length: 70.7}
  - {from: 2.reverse, to: j3, section: 2-12СП, length: 70.7}
  - {from: j3, to: 4.reverse, section: 4-10СП, length: 70.7}
  - {from: 6.reverse, to: j4, section: 4-10СП, length: 70.7}
  - {from: j4, to: 8.reverse, section: 2-12СП, length: 70.7}
  - {from: 9.reverse, to: j13, section: 1-9СП, length: 291.4}
  - {from: j13, to: j14, section: 3П, length: 600}
  - {from: j14, to: 10.reverse, section: 4-10СП, length: 291.4}
  - {from: 11.reverse, to: j15, section: 3-11СП, length: 291.4}
  - {from: j15, to: j16, section: 4П, length: 600}
  - {from: j16, to: 12.reverse, section: 2-12СП, length: 291.4}

sections:
  Н1У: {kind: line}
  Н2У: {kind: line}
  Ч2У: {kind: line}
  Ч1У: {kind: line}
  1П: {kind: track}
  2П: {kind: track}
  3П: {kind: track}
  4П: {kind: track}

signals:
  Н: {kind: home, joint: j5, into: 1-9СП}
  НД: {kind: home, joint: j6, into: 3-11СП}
  ЧД: {kind: home, joint: j7, into: 4-10СП}
  Ч: {kind: home, joint: j8, into: 2-12СП}
  Ч1: {kind: exit, joint: j9, into: 1-9СП}
  Н1: {kind: exit, joint: j10, into: 4-10СП}
  Ч2: {kind: exit, joint: j11, into: 3-11СП}
  Н2: {kind: exit, joint: j12, into: 2-12СП}
  Ч3: {kind: exit, joint: j13, into: 1-9СП}
  Н3: {kind: exit, joint: j14, into: 4-10СП}
  Ч4: {kind: exit, joint: j15, into: 3-11СП}
  Н4: {kind: exit, joint: j16, into: 2-12СП}
