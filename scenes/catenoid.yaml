# A catenoid with its coordinate frames, their quaternion Gauss map, and the classical one. The frames come back
# as -q after one circuit, so the map on S³ closes only with its negative.
version: 1
image: {size: [1440, 600]}
render: {samples: 32, denoise: true}
camera: {position: [0, 7, 20], look_at: [0, -0.15, 0], projection: orthographic, height: 4.2}
objects:
  - name: catenoid
    type: surface
    x: cos(u)*cosh(v)
    y: sin(u)*cosh(v)
    z: v
    u: [0, tau]
    v: [-1, 1]
    grid: [49, 17]
    frame: coordinate
    triads: [13, 3]
    triad_size: 0.36
    show: [faces, edges]
    lines: [25, 9]
    material: "#f0e6d2"
    back: "#9ccbea"
    rotate: &upright {axis: x, angle: -90}
    translate: [-3.1, 0, 0]
  - {type: s3_plot, of: catenoid, negative: true, lines: [25, 9], scale: 1.4, rotate: *upright, translate: [0.45, 0, 0]}
  - {type: s3_plot, of: catenoid, view: gauss, lines: [25, 9], scale: 1.2, rotate: *upright, translate: [3.5, 0, 0]}
  - {type: floor, height: -1.45}
labels:
  - {text: catenoid, at: [0.19, 0.94]}
  - {text: quaternion Gauss map, at: [0.545, 0.94]}
  - {text: Gauss map, at: [0.847, 0.94]}
