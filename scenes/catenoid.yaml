# A catenoid with its coordinate frames, their quaternion Gauss map, and the classical one. The frames come back
# as -q after one circuit, so the map on S³ closes only with its negative.
version: 1
image: {size: [1440, 600]}
render: {samples: 32, denoise: true}
camera: {position: [0, 7, 20], look_at: [0, -0.15, 0], projection: orthographic, height: 4.4}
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
    material: "#fff3dc"
    back: "#9ccbea"
    rotate: &upright [{axis: x, angle: -90}, {axis: y, angle: -25}]
    translate: [-3.2, 0, 0]
  - type: s3_plot
    of: catenoid
    negative: true
    view: stereographic
    right: {wxyz: [1, 1, -1, 1]}   # Puts the waist's frames on the unit circle.
    sphere: false
    names: false
    lines: [25, 9]
    radius: 0.025
    material: "#f6c445"
    back: "#e0552c"
    scale: 1.05
    rotate: [*upright, {axis: x, angle: 20}]
    translate: [0.4, 0, 0]
  - {type: s3_plot, of: catenoid, view: gauss, sphere: false, material: "#9ccbea", lines: [25, 9], scale: 1.2, rotate: *upright, translate: [3.65, 0, 0]}
labels:
  - {text: catenoid, at: [0.197, 0.94]}
  - {text: quaternion Gauss map, at: [0.538, 0.94]}
  - {text: Gauss map, at: [0.846, 0.94]}
