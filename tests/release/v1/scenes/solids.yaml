# Every implicit solid and combination.
include: common.yaml
camera: {position: [0, 1, 16], look_at: [0, 0, 0], up: y, projection: orthographic, height: 8.5}
parameters: {a: 0.6, Twice: 2*a}
parts:
  bead: {type: sphere, radius: 0.3, translate: [time - 0.5, 0, 0]}
objects:
  - {type: sphere, name: ball, radius: a, translate: [-4, 3, 0]}
  - {type: box, size: [1, 1.2, 0.8], round: 0.1, translate: [-2, 3, 0], rotate: {euler: [20, 30, 0], order: zyx}}
  - {type: cylinder, radius: 0.5, height: Twice, round: 0.1, translate: [0, 3, 0], rotate: {axis: x, angle: 70}}
  - {type: capsule, radius: 0.3, height: 0.9, translate: [2, 3, 0], rotate: {wxyz: [1, 0, 1, 0.3]}}
  - {type: torus, major: 0.6, minor: 0.2, translate: [4, 3, 0], rotate: {xyzw: [0.3, 0, 0, 1]}}
  - {type: tetrahedron, radius: 0.9, translate: [-4, 1, 0]}
  - {type: cube, radius: 0.9, translate: [-2, 1, 0], scale: [1, 1.3, 1]}
  - {type: octahedron, radius: 0.9, translate: [0, 1, 0]}
  - {type: dodecahedron, radius: 0.8, translate: [2, 1, 0]}
  - {type: icosahedron, radius: 0.4, translate: [4, 1, 0], scale: 2}
  - {type: formula, f: "sin(k*x) + sin(k*y) + z", parameters: {k: 4}, radius: 0.9, thickness: 0.2, back: gold, translate: [-4, -1, 0]}
  - {type: formula, f: "x^4 + y^4 + z^4 - a*r^2", translate: [-2, -1, 0]}
  - {type: julia, c: [-0.3, 0.4, 0.2, 0], slice: 0.1, iterations: 5, detail: 0.01, cut: z, cut_offset: 0.1, scale: 0.7, translate: [0, -1, 0]}
  - {type: belt, direction: [1, 1, 0], normal: z, width: 0.6, thickness: 0.1, from: -0.8, to: 0.8, round: 0.02, translate: [2, -1, 0]}
  - {type: belts, count: 30, palette: [red, blue], paler: 0.2, width: 0.15, thickness: 0.05, from: 0.1, to: 0.9, round: 0.01, translate: [4, -1, 0]}
  - {type: union, smooth: 0.4, translate: [-4, -3, 0], of: [{type: sphere, radius: 0.5}, {type: part, use: bead, scale: 1.4}]}
  - {type: intersection, smooth: 0.1, translate: [-2, -3, 0], of: [{type: sphere, radius: 0.8}, {type: plane, normal: [1, 1, 0], offset: 0.2}]}
  - {type: difference, smooth: 0.1, translate: [0, -3, 0], of: [{type: box, size: 1.2}, {type: sphere, radius: 0.75}]}
  - {type: group, translate: [2, -3, 0], of: [{type: belts, faces: tetrahedron, to: 0.8}, {type: belts, vertices: octahedron, to: 0.8}]}
  - {type: strobe, count: 3, from: 0, to: 1, translate: [4, -3, 0], of: {type: part, use: bead}}
