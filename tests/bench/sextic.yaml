# The Barth sextic, as in sextic.pov.
image: {size: [512, 512], filter: box, background: black}
render: {integrator: direct, samples: 16}
camera: {position: [3.96, 2.7, 4.68], look_at: [0, 0, 0], fov: 35}
lights:
  - {type: sun, from: [1, 2, 1.5], irradiance: 3.14159, angle: 0}
objects:
  - type: formula
    f: (1 + 2*phi)*(x^2 + y^2 + z^2 - 1)^2 - 4*(phi^2*x^2 - y^2)*(phi^2*y^2 - z^2)*(phi^2*z^2 - x^2)
    radius: 1.8
    material: {type: diffuse, color: [0.8, 0.8, 0.8]}
