# A pool of light on a dark floor. A shot may move the floor, and with it the lamp.
include: style.yaml
image: {background: "#151b31"}
render: {integrator: direct}
parameters: {floor: -1.3, lamp: 4.4}
lights:
  - {type: rect, position: [0.5*lamp, 0.9*lamp, 0.3*lamp], size: [0.4*lamp, 0.4*lamp], radiance: 26, color: [1, 0.93, 0.83]}
  - {type: sky, zenith: [0.1, 0.11, 0.17], horizon: [0.4, 0.44, 0.56], ground: [0.1, 0.1, 0.1]}
objects:
  - {type: floor, height: floor, material: {type: diffuse, color: "#323b55"}}
