# No frame covers a sphere without a singular point, so it takes two. On S³ they are two discs, and along the equator
# each frame of one is a roll away from the other's. That roll goes round twice: it is the sphere's Euler number.
version: 1
image: {size: [1280, 720], text_size: 13pt}
render: {samples: 32, denoise: true}
camera: {position: [0, 5, 20], look_at: [0, -0.08, 0], projection: orthographic, height: 3.6}
objects:
  - &north
    name: north
    type: surface
    x: sin(u)*cos(v)
    y: sin(u)*sin(v)
    z: cos(u)
    u: [0, pi/2]
    v: [0, tau]
    grid: [13, 49]
    frame: geodesic
    triads: [4, 13]
    triad_size: 0.22
    material: "#9ccbea"
    back: "#9ccbea"
    rotate: &upright {axis: x, angle: -90}
    translate: [-1.7, 0.15, 0]
  - {<<: *north, name: south, u: [pi/2, pi], pole: -z, material: "#f6d58c", back: "#f6d58c", translate: [-1.7, -0.15, 0]}
  - type: s3_plot
    of: [north, south]
    palette: ["#9ccbea", "#f6d58c"]
    view: stereographic
    left: &halfway {axis: x, angle: -45}   # With `right`, puts the discs' centres, 1 and i, on either side.
    right: *halfway
    joins: 48
    ring_width: 0.45
    lines: [7, 13]
    sphere: false
    names: false
    scale: 1.45
    rotate: [*upright, {axis: y, angle: -35}]
    translate: [1.35, 0, 0]
labels:
  - {text: two charts of frames, at: [0.235, 0.95]}
  - {text: their maps on S³, at: [0.71, 0.95]}
