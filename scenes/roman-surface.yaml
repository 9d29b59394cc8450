# The projective plane lies in four dimensions without crossing itself. One of its shadows is Steiner's Roman
# surface, and a quarter turn makes that a cross-cap. Each point keeps its colour.
version: 1
image: {size: [720, 720]}
render: {samples: 32, denoise: true}
animation: {frames: 73}
camera: {position: [1.5, 1.1, 2.7], look_at: [0, -0.02, 0], fov: 25.5}
objects:
  - type: surface
    # (ab, ac, bc, (a² - b²)/2), for (a, b, c) on half of the unit sphere.
    x: cos(v)^2*sin(2u)/2
    y: sin(2v)*cos(u)/2
    z: sin(2v)*sin(u)/2
    w: cos(v)^2*cos(2u)/2
    u: [0, tau]
    v: [0, pi/2]
    view4: {turns: {plane: yw, angle: {keys: [[0, 0], [3, -90]], ease: smooth}}}
    material: &paint
      type: plastic
      color: {type: gradient, coordinates: uv, from: [0, 0, 0], to: [0, 1, 0], colors: ["#d9452b", "#f6c445", "#69c9a4", "#1f6fc4"]}
    back: *paint
    show: [faces, edges]
    lines: [49, 17]
    edge_radius: 0.0016
  - {type: floor, height: -0.62}
