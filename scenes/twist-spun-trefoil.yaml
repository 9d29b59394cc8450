# Zeeman's twist-spun trefoil, a knotted sphere in four dimensions, as in Meshview's figure 6. A knotted arc with its
# ends on a plane is spun about that plane, and turns n times about its own axis on the way. A wedge is cut out to
# show the arc. Colour is depth: where the sphere seems to cross itself, its two sheets differ in colour.
version: 1
image: {size: [900, 720]}
render: {samples: 32, denoise: true}
camera: {position: [3, 6.5, 15], look_at: [0, -0.1, 0], fov: 25}
parameters:
  n: 2   # 0 gives Artin's spun trefoil, and 1 a sphere that is not knotted.
objects:
  - type: surface
    # The arc has the place y along its axis, and two offsets from it, which turn with v.
    y: 2.5*sin(u) - 2.3*exp(-(u/0.7)^4)*sin(4.3*u)
    x: cos(v)*(2.3*tanh(2.5*cos(u)) + exp(-(u/0.7)^4)*(cos(8.1*u)*cos(n*v) - sin(10.2*u)*sin(n*v)))
    z: -sin(v)*(2.3*tanh(2.5*cos(u)) + exp(-(u/0.7)^4)*(cos(8.1*u)*cos(n*v) - sin(10.2*u)*sin(n*v)))
    w: exp(-(u/0.7)^4)*(cos(8.1*u)*sin(n*v) + sin(10.2*u)*cos(n*v))
    u: [-pi/2, pi/2]
    v: [0, 1.25*pi]
    view4: {}
    coloring: depth
    depth_colors: ["#141c5c", "#141c5c", "#141c5c", "#1b3f9a", "#1f8fc4", "#9fdcb0", "#f6c04c", "#d8452f", "#8c1230", "#8c1230", "#8c1230"]
    show: [faces, edges]
    lines: [0, 2]
    edge_radius: 0.045
    edge_material: "#f4efe6"
  - {type: floor, height: -2.7}
