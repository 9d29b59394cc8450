# The (3,5) torus knot in the closed frame of least quaternion length: the stripes meet with no seam.
# Set `frame` to parallel to see one.
version: 1
image: {size: [960, 600]}
render: {samples: 32, denoise: true}
animation: {frames: 96}
camera: {position: [1.2, 1.4, 9], look_at: [1.3, 0, 0], fov: 25}
objects:
  - name: knot
    type: tube
    path: {type: torus_knot, p: 3, q: 5, minor: 0.42}
    frame: closed
    radius: 0.125
    roll: 90*time
    material:
      type: plastic
      color: {type: stripes, coordinates: uv, axis: y, width: 1/4, colors: ["#1f6fc4", "#f4efe6", "#e0552c", "#f4efe6"]}
  - {type: s3_plot, of: knot, radius: 0.012, scale: 1.05, rotate: {euler: [15, -25, 0]}, translate: [2.85, 0, 0]}
  - {type: floor, height: -1.6}
