# The flat torus, which cuts S³ into equal halves, in ten bands of Hopf circles. Seen stereographically, it swells
# on the side that turns towards the eye. Colour is depth.
version: 1
image: {size: [720, 720]}
render: {samples: 32, denoise: true}
animation: {frames: 48}
camera: {position: [-3, 9.5, 8.5], look_at: [0.7, -0.1, 0], fov: 29}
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
    view4: {turns: {plane: xw, angle: 7 + 7*cos(pi*time)}, projection: perspective, eye: 1}
    coloring: depth
    depth_colors: ["#141c5c", "#1b2f8a", "#1f5fb4", "#1f8fc4", "#3db4bd", "#7fcf9f", "#f6d55c", "#f08a30", "#c22a35"]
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
