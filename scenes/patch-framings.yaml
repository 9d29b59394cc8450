# One patch of a sphere in four framings, over their maps on S³. The smaller a map, the less its frames twist.
version: 1
image: {size: [1440, 840], background: white, text_size: 11pt}
render: {samples: 32, denoise: true}
camera: {position: [0, 0, 20], look_at: [0, 0, 0], projection: orthographic, height: 5.7}
objects:
  - &patch
    name: coordinate
    type: surface
    x: cos(v)*sin(u)
    y: sin(v)
    z: cos(v)*cos(u)
    u: [-1.1, 1.1]
    v: [-0.2, 1.2]
    grid: [33, 33]
    frame: coordinate
    triads: [5, 5]
    triad_size: 0.22
    show: [faces, edges]
    lines: [9, 9]
    edge_radius: 0.003
    material: {type: diffuse, color: "#fff3dc"}
    rotate: {euler: [35, -12, 0]}
    translate: [-3.6, 1.45, 0]
    labels: [{text: "area {a}", values: {a: frame_area}, digits: 4, at: [0, 0, 0], offset: [0, 243]}]
  - {<<: *patch, name: geodesic, frame: geodesic, translate: [-1.2, 1.45, 0]}
  - {<<: *patch, name: transport, frame: transport, translate: [1.2, 1.45, 0]}
  - {<<: *patch, name: optimal, frame: optimal, translate: [3.6, 1.45, 0]}
  - &map {type: s3_plot, of: coordinate, lines: [9, 9], names: false, material: "#56a7dd", back: "#f0b94a", scale: 1.1, rotate: {euler: [-30, 35, 0]}, translate: [-3.6, -1, 0]}
  - {<<: *map, of: geodesic, translate: [-1.2, -1, 0]}
  - {<<: *map, of: transport, translate: [1.2, -1, 0]}
  - {<<: *map, of: optimal, translate: [3.6, -1, 0]}
labels:
  - {text: coordinate, at: [-3.6, 2.55, 0]}
  - {text: geodesic, at: [-1.2, 2.55, 0]}
  - {text: transport, at: [1.2, 2.55, 0]}
  - {text: least area, at: [3.6, 2.55, 0]}
