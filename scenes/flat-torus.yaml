# The flat torus, which cuts S³ into equal halves, in ten bands of Hopf circles. Seen stereographically, it turns
# inside out as it turns in four dimensions. Colour is depth.
version: 1
image: {size: [720, 720]}
render: {samples: 32, denoise: true}
animation: {frames: 48}
camera: {position: [2, 7.5, 11], look_at: [0.5, 0, 0], fov: 30}
objects:
  - &band
    type: surface
    parameters: {k: 0}
    x: cos(u)/sqrt(2)
    z: sin(u)/sqrt(2)
    y: cos(u + tau*(k + v)/10)/sqrt(2)
    w: sin(u + tau*(k + v)/10)/sqrt(2)
    u: [0, tau]
    v: [0, 0.6]
    view4: {turns: {plane: xw, angle: 14*cos(pi*time)}, projection: perspective, eye: 1}
    coloring: depth
    show: [faces, edges]
    lines: [0, 2]
    edge_radius: 0.018
    edge_material: "#f4efe6"
  - {<<: *band, parameters: {k: 1}}
  - {<<: *band, parameters: {k: 2}}
  - {<<: *band, parameters: {k: 3}}
  - {<<: *band, parameters: {k: 4}}
  - {<<: *band, parameters: {k: 5}}
  - {<<: *band, parameters: {k: 6}}
  - {<<: *band, parameters: {k: 7}}
  - {<<: *band, parameters: {k: 8}}
  - {<<: *band, parameters: {k: 9}}
  - {type: floor, height: -1.7}
