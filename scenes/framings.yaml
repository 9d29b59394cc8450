# One helix in three frames, as ribbons with triads; and curves from formulas and from points.
version: 1
look: figure
image: {size: [1200, 600], text_size: 12pt}
render: {samples: 32, denoise: true}
camera: {position: [0, 6, 20], look_at: [0, -0.15, 0], projection: orthographic, height: 3.9}
objects:
  - &frenet
    type: ribbon
    path: {type: helix, radius: 0.42, pitch: 1.3, turns: 2}
    frame: frenet
    width: 0.24
    triads: 7
    triad_size: 0.36
    material: "#9ccbea"
    back: "#f6d58c"
    rotate: {axis: x, angle: -90}
    translate: [-3, 0, 0]
  - {<<: *frenet, frame: geodesic, translate: [-1.5, 0, 0]}
  - {<<: *frenet, frame: parallel, translate: [0, 0, 0]}
  - {<<: *frenet, frame: parallel, triads: 0, translate: [1.5, 0, 0], path: {type: formula, x: 0.5*t*cos(9*t), y: 0.5*t*sin(9*t), z: 1.3*t, from: -1}}
  - type: tube
    radius: 0.07
    material: "#009e73"
    translate: [3, 0, 0]
    path: {type: points, closed: true, points: [[0, 1.2, 0], [0.45, 0.6, 0.2], [-0.45, -0.6, 0.2], [0, -1.2, 0], [0.45, -0.6, -0.2], [-0.45, 0.6, -0.2]]}
labels:
  - {text: Frenet, at: [-3, -1.85, 0]}
  - {text: geodesic, at: [-1.5, -1.85, 0]}
  - {text: parallel, at: [0, -1.85, 0]}
  - {text: formulas, at: [1.5, -1.85, 0]}
  - {text: points, at: [3, -1.85, 0]}
