# A ball, wound into a spiral by a flow that turns faster near its axis.
version: 1
image: {size: [720, 600]}
render: {samples: 32, denoise: true}
animation: {frames: 72}
camera: {position: [0.6, 4.4, 3.6], look_at: [0, -0.12, 0], fov: 25}
objects:
  - type: group
    of:
      type: sphere
      radius: 0.5
      translate: [0.62, 0, 0]
      material: {type: plastic, color: {type: stripes, axis: y, width: 0.125, colors: ["#e0552c", "#f4efe6"]}}
    deform: {type: flow, x: z*exp(-x^2 - z^2), z: -x*exp(-x^2 - z^2), t: 6*time}
  - {type: floor, height: -0.5}
