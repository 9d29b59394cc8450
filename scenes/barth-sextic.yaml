# The Barth sextic, which has 65 double points: as many as a surface of degree six can.
version: 1
image: {size: [720, 720]}
render: {samples: 32, denoise: true}
objects:
  - type: formula
    f: (1 + 2*phi)*(r^2 - 1)^2 - 4*(phi^2*x^2 - y^2)*(phi^2*y^2 - z^2)*(phi^2*z^2 - x^2)
    radius: 2.05
    material: {type: plastic, color: "#c8321e", roughness: 0.22}
    back: "#f4e6cc"   # Where the ball cuts it.
  - {type: floor}
