# A made-up station on a double line: eight tracks, two headshunts, a works siding behind a safety
# siding, and a goods siding that leaves track 8П in its middle.
format: 1
name: Сосновка

settings:
  point_dummies: true
  hand_cranking: true
  dark_proving: true
  reserve_filaments: true
  night_mode: true
  short_faults: true

snow_clearers:
  Нечётная: {points: [1, 3, 5, 7]}
  Чётная: {points: [2, 4, 6, 8], run_for: 600}

nodes:
  # The odd throat.
  W1: {kind: line_end, at: [0, 0]}
  W2: {kind: line_end, at: [0, 2]}
  j1: {kind: joint, at: [5, 0]}
  j2: {kind: joint, at: [5, 2]}
  j3: {kind: joint, at: [8, 0]}
  j4: {kind: joint, at: [8, 2]}
  1: {kind: point, at: [10, 0], paired_with: 3}
  j5: {kind: joint, at: [11, 1]}
  3: {kind: point, at: [12, 2], paired_with: 1}
  j6: {kind: joint, at: [15, 0]}
  j7: {kind: joint, at: [14, 2]}
  5: {kind: point, at: [17, 2], paired_with: 7}
  j8: {kind: joint, at: [18, 3], fouling: true}
  7: {kind: point, at: [19, 4], paired_with: 5}
  У1: {kind: buffer, at: [7, 4]}
  j9: {kind: joint, at: [15, 4]}
  j10: {kind: joint, at: [21, 4]}
  9: {kind: point, at: [23, 4]}
  j11: {kind: joint, at: [24, 5], fouling: true}
  11: {kind: point, at: [27, 6]}
  13: {kind: point, at: [19, 0]}
  j12: {kind: joint, at: [22, -2]}
  15: {kind: point, at: [24, -2]}
  j13: {kind: joint, at: [25, -3]}
  17: {kind: point, at: [29, -4]}
  j14: {kind: joint, at: [25, -6]}
  19: {kind: point, at: [21, -8], auto_return: 180}
  У3: {kind: buffer, at: [29, -8]}
  j15: {kind: joint, at: [25, -8]}
  j16: {kind: joint, at: [18, -8]}
  У5: {kind: buffer, at: [10, -8]}
  # The tracks.
  j21: {kind: joint, at: [33, 0]}
  j22: {kind: joint, at: [33, 2]}
  j23: {kind: joint, at: [33, -2]}
  j24: {kind: joint, at: [33, 4]}
  j25: {kind: joint, at: [33, -4]}
  j26: {kind: joint, at: [33, 6]}
  У7: {kind: buffer, at: [35, -6]}
  j28: {kind: joint, at: [33, 8]}
  j31: {kind: joint, at: [49, 0]}
  j32: {kind: joint, at: [49, 2]}
  j33: {kind: joint, at: [49, -2]}
  j34: {kind: joint, at: [49, 4]}
  j35: {kind: joint, at: [49, -4]}
  j36: {kind: joint, at: [49, 6]}
  j37: {kind: joint, at: [49, -6]}
  j38: {kind: joint, at: [49, 8]}
  21: {kind: point, at: [38, 8], paired_with: 23}
  j29: {kind: joint, at: [37, 8]}
  j30: {kind: joint, at: [42, 8]}
  j17: {kind: joint, at: [39, 9]}
  23: {kind: point, at: [40, 10], paired_with: 21}
  j18: {kind: joint, at: [37, 10]}
  У9: {kind: buffer, at: [33, 10]}
  j19: {kind: joint, at: [43, 10]}
  У11: {kind: buffer, at: [50, 10]}
  # The even throat.
  E1: {kind: line_end, at: [82, 0]}
  E2: {kind: line_end, at: [82, 2]}
  j41: {kind: joint, at: [77, 0]}
  j42: {kind: joint, at: [77, 2]}
  j43: {kind: joint, at: [74, 0]}
  j44: {kind: joint, at: [74, 2]}
  2: {kind: point, at: [72, 2], paired_with: 4}
  j45: {kind: joint, at: [71, 1]}
  4: {kind: point, at: [70, 0], paired_with: 2}
  j46: {kind: joint, at: [68, 0]}
  j47: {kind: joint, at: [67, 2]}
  6: {kind: point, at: [65, 0], paired_with: 8}
  j48: {kind: joint, at: [64, -1]}
  8: {kind: point, at: [63, -2], paired_with: 6}
  j49: {kind: joint, at: [67, -2]}
  У2: {kind: buffer, at: [80, -2]}
  j50: {kind: joint, at: [61, -2]}
  10: {kind: point, at: [59, -2]}
  12: {kind: point, at: [55, -4]}
  14: {kind: point, at: [64, 2]}
  j51: {kind: joint, at: [63, 3], fouling: true}
  16: {kind: point, at: [60, 4]}
  j52: {kind: joint, at: [57, 6]}
  18: {kind: point, at: [55, 6]}
  20: {kind: point, at: [70, -2]}
  j53: {kind: joint, at: [73, -4]}
  У4: {kind: buffer, at: [80, -4]}
  j54: {kind: joint, at: [73, -2]}

tracks:
  - {from: W1, to: j1, section: Н1У, length: 1800}
  - {from: W2, to: j2, section: Н2У, length: 1800}
  - {from: j1, to: j3, section: НП, length: 250}
  - {from: j2, to: j4, section: НДП, length: 250}
  - {from: j3, to: 1.toe, section: 1СП, length: 30}
  - {from: 1.normal, to: j6, section: 1СП, length: 50}
  - {from: 1.reverse, to: j5, section: 1СП, length: 40}
  - {from: j5, to: 3.reverse, section: 3СП, length: 40}
  - {from: j4, to: 3.normal, section: 3СП, length: 50}
  - {from: 3.toe, to: j7, section: 3СП, length: 30}
  - {from: j7, to: 5.toe, section: 5СП, length: 30}
  - {from: 5.normal, to: j22, section: 5СП, length: 90}
  - {from: 5.reverse, to: j8, section: 5СП, length: 40}
  - {from: j8, to: 7.reverse, section: 7СП, length: 40}
  - {from: У1, to: j9, section: В1, length: 450}
  - {from: j9, to: 7.normal, section: 7СП, length: 50}
  - {from: 7.toe, to: j10, section: 7СП, length: 30}
  - {from: j10, to: 9.toe, section: 9СП, length: 30}
  - {from: 9.normal, to: j24, section: 9СП, length: 70}
  - {from: 9.reverse, to: j11, section: 9СП, length: 30}
  - {from: j11, to: 11.toe, section: 11СП, length: 30}
  - {from: 11.normal, to: j26, section: 11СП, length: 50}
  - {from: 11.reverse, to: j28, section: 11СП, length: 55}
  - {from: j6, to: 13.toe, section: 13СП, length: 30}
  - {from: 13.normal, to: j21, section: 13СП, length: 90}
  - {from: 13.reverse, to: j12, section: 13СП, length: 55}
  - {from: j12, to: 15.toe, section: 15СП, length: 30}
  - {from: 15.normal, to: j23, section: 15СП, length: 60}
  - {from: 15.reverse, to: j13, section: 15СП, length: 50}
  - {from: j13, to: 17.normal, section: 17СП, length: 50}
  - {from: 17.toe, to: j25, section: 17СП, length: 30}
  - {from: 17.reverse, to: j14, section: 17СП, length: 55}
  - {from: j14, to: 19.reverse, section: 19СП, length: 50}
  - {from: 19.normal, to: j15, section: 19СП, length: 50}
  - {from: j15, to: У3, section: ПТ19, length: 50}
  - {from: 19.toe, to: j16, section: 19СП, length: 30}
  - {from: j16, to: У5, section: ПП, length: 600}
  - {from: j21, to: j31, section: 1П, length: 1050}
  - {from: j22, to: j32, section: 2П, length: 1050}
  - {from: j23, to: j33, section: 3П, length: 1050}
  - {from: j24, to: j34, section: 4П, length: 1050}
  - {from: j25, to: j35, section: 5П, length: 1050}
  - {from: j26, to: j36, section: 6П, length: 1050}
  - {from: У7, to: j37, section: 7П, length: 850}
  - {from: j28, to: j29, section: 8АП, length: 400}
  - {from: j29, to: 21.toe, section: 21СП, length: 30}
  - {from: 21.normal, to: j30, section: 21СП, length: 60}
  - {from: j30, to: j38, section: 8П, length: 560}
  - {from: 21.reverse, to: j17, section: 21СП, length: 40}
  - {from: j17, to: 23.reverse, section: 23СП, length: 40}
  - {from: 23.normal, to: j18, section: 23СП, length: 50}
  - {from: j18, to: У9, section: ПТ23, length: 50}
  - {from: 23.toe, to: j19, section: 23СП, length: 30}
  - {from: j19, to: У11, section: ГД, length: 300}
  - {from: j41, to: E1, section: Ч1У, length: 1800}
  - {from: j42, to: E2, section: Ч2У, length: 1800}
  - {from: j41, to: j43, section: ЧДП, length: 250}
  - {from: j42, to: j44, section: ЧП, length: 250}
  - {from: j44, to: 2.toe, section: 2СП, length: 30}
  - {from: 2.normal, to: j47, section: 2СП, length: 50}
  - {from: 2.reverse, to: j45, section: 2СП, length: 40}
  - {from: j45, to: 4.reverse, section: 4СП, length: 40}
  - {from: j43, to: 4.normal, section: 4СП, length: 50}
  - {from: 4.toe, to: j46, section: 4СП, length: 30}
  - {from: j46, to: 6.toe, section: 6СП, length: 30}
  - {from: 6.normal, to: j31, section: 6СП, length: 90}
  - {from: 6.reverse, to: j48, section: 6СП, length: 40}
  - {from: j48, to: 8.reverse, section: 8СП, length: 40}
  - {from: j49, to: 8.normal, section: 8СП, length: 50}
  - {from: 8.toe, to: j50, section: 8СП, length: 30}
  - {from: j49, to: 20.toe, section: 20СП, length: 30}
  - {from: 20.normal, to: j54, section: 20СП, length: 50}
  - {from: j54, to: У2, section: В2, length: 450}
  - {from: 20.reverse, to: j53, section: 20СП, length: 55}
  - {from: j53, to: У4, section: Т20, length: 200}
  - {from: j50, to: 10.toe, section: 10-12СП, length: 30}
  - {from: 10.normal, to: j33, section: 10-12СП, length: 70}
  - {from: 10.reverse, to: 12.toe, section: 10-12СП, length: 50}
  - {from: 12.normal, to: j35, section: 10-12СП, length: 50}
  - {from: 12.reverse, to: j37, section: 10-12СП, length: 55}
  - {from: j47, to: 14.toe, section: 14СП, length: 30}
  - {from: 14.normal, to: j32, section: 14СП, length: 90}
  - {from: 14.reverse, to: j51, section: 14СП, length: 30}
  - {from: j51, to: 16.toe, section: 16СП, length: 30}
  - {from: 16.normal, to: j34, section: 16СП, length: 70}
  - {from: 16.reverse, to: j52, section: 16СП, length: 55}
  - {from: j52, to: 18.toe, section: 18СП, length: 30}
  - {from: 18.normal, to: j36, section: 18СП, length: 50}
  - {from: 18.reverse, to: j38, section: 18СП, length: 55}

sections:
  1П: {kind: track}
  2П: {kind: track}
  3П: {kind: track}
  4П: {kind: track}
  5П: {kind: track}
  6П: {kind: track}
  7П: {kind: track}
  8АП: {kind: track}
  8П: {kind: track}
  В1: {kind: siding}
  В2: {kind: siding}
  Т20: {kind: siding}
  ПП: {kind: siding}
  ГД: {kind: siding}
  ПТ19: {kind: siding, safety: true}
  ПТ23: {kind: siding, safety: true}
  Н1У: {kind: line}
  Н2У: {kind: line}
  Ч1У: {kind: line}
  Ч2У: {kind: line}

control: {dispatcher: ДНЦ}

signals:
  Н: {kind: home, joint: j1, into: НП}
  НД: {kind: home, joint: j2, into: НДП}
  М1: {kind: shunt, joint: j3, into: 1СП}
  М3: {kind: shunt, joint: j4, into: 3СП}
  М5: {kind: shunt, joint: j9, into: 7СП, two_white: true}
  М7: {kind: shunt, joint: j16, into: 19СП}
  М9: {kind: shunt, joint: j19, into: 23СП}
  Ч1: {kind: exit, joint: j21, into: 13СП, shunt: true}
  Ч2: {kind: exit, joint: j22, into: 5СП, shunt: true}
  Ч3: {kind: exit, joint: j23, into: 15СП, shunt: true}
  Ч4: {kind: exit, joint: j24, into: 9СП, shunt: true}
  Ч5: {kind: exit, joint: j25, into: 17СП, shunt: true}
  Ч6: {kind: exit, joint: j26, into: 11СП, shunt: true}
  Ч8: {kind: exit, joint: j28, into: 11СП, shunt: true}
  М11: {kind: shunt, joint: j29, into: 21СП}
  М13: {kind: shunt, joint: j30, into: 21СП}
  Ч: {kind: home, joint: j42, into: ЧП}
  ЧД: {kind: home, joint: j41, into: ЧДП}
  М2: {kind: shunt, joint: j44, into: 2СП}
  М4: {kind: shunt, joint: j43, into: 4СП}
  М6: {kind: shunt, joint: j54, into: 20СП}
  М8: {kind: shunt, joint: j53, into: 20СП}
  Н1: {kind: exit, joint: j31, into: 6СП, shunt: true}
  Н2: {kind: exit, joint: j32, into: 14СП, shunt: true}
  Н3: {kind: exit, joint: j33, into: 10-12СП, shunt: true}
  Н4: {kind: exit, joint: j34, into: 16СП, shunt: true}
  Н5: {kind: exit, joint: j35, into: 10-12СП, shunt: true}
  Н6: {kind: exit, joint: j36, into: 18СП, shunt: true}
  Н7: {kind: exit, joint: j37, into: 10-12СП, shunt: true}
  Н8: {kind: exit, joint: j38, into: 18СП, shunt: true}

protected_tracks:
  5П: {post: ПТО}
  6П: {post: ПТО}

brake_stops:
  УТС6: {track: 6П, joint: j36, post: Сигналист}

areas:
  Запад:
    sections: [В1, 7СП, 9СП, 11СП, 4П, 6П]
    wired: true
    variants:
      весь: {}
      ближний: {sections: [В1, 7СП, 9СП, 4П]}
  Восток:
    sections: [В2, Т20, 20СП, 8СП, 10-12СП, 3П, 5П, 7П]
    variants:
      весь: {}
      ближний: {sections: [В2, 20СП, 8СП, 10-12СП, 3П]}
