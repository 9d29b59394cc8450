# A ball on a belt whose far end is clamped. The shot that includes this gives the parameters s and t.
objects:
  - name: belt
    type: union
    deform: {type: unfurl, inner_radius: 0.26, outer_radius: 1.2, profile: smooth, s: s, t: t}
    of:
      - {type: sphere, radius: 0.25, material: marked}
      - {type: belt, to: 1.35, width: 0.26, thickness: 0.018, round: 0.009, material: blue, back: gold}
  - {type: part, use: clamp, translate: [0, 0, 1.35]}
