# A ball on a belt whose far end is clamped to a post. The shot that includes this gives the parameters s and t.
include: stage.yaml
parameters: {floor: -1.05}
objects:
  - name: belt
    type: union
    deform: {type: unfurl, inner_radius: 0.31, outer_radius: 1.58, profile: gentle, s: s, t: t}
    of:
      - {type: sphere, radius: 0.3, material: marked}
      - {type: belt, to: 1.6, width: 0.3, thickness: 0.02, round: 0.01, material: blue, back: gold}
  - {type: part, use: post, translate: [0, 0, 1.62]}
