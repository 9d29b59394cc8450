# A gyroid, as in gyroid.pov.
image: {size: [512, 512], filter: box, background: black}
render: {integrator: direct, samples: 16}
camera: {position: [17.6, 12, 20.8], look_at: [0, 0, 0], fov: 35}
lights:
  - {type: sun, from: [1, 2, 1.5], irradiance: 3.14159, angle: 0}
objects:
  - type: formula
    f: sin(x)*cos(y) + sin(y)*cos(z) + sin(z)*cos(x)
    radius: 8
    material: {type: diffuse, color: [0.8, 0.8, 0.8]}
