# The Clebsch diagonal cubic, on which all 27 lines are real.
version: 1
image: {size: [720, 720]}
render: {samples: 32, denoise: true}
camera: {from: [1, 0.35, 0.6]}
objects:
  - type: formula
    f: >-
      81*(x^3 + y^3 + z^3) - 189*(x^2*(y + z) + y^2*(x + z) + z^2*(x + y)) + 54*x*y*z
      + 126*(x*y + y*z + z*x) - 9*(x^2 + y^2 + z^2) - 9*(x + y + z) + 1
    radius: 1.15
    thickness: 0.012
    material: "#0b9a78"
    back: "#ecc87e"
    rotate: {axis: [-1, 0, 1], angle: 54.7356}   # Its axis of symmetry, (1, 1, 1), upright.
  - {type: floor}
