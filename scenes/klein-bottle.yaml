# Klein's bottle, with a window cut in it that shows the neck within. It has one side and no inside, so the cut only clips it.
version: 1
image: {size: [600, 720]}
render: {samples: 32, denoise: true}
camera: {position: [3.2, 4.4, 10.5], look_at: [0.15, 2, 0], fov: 26}
objects:
  - type: difference
    of:
      - type: surface
        x: -2/15*cos(u)*(3*cos(v) - 30*sin(u) + 90*cos(u)^4*sin(u) - 60*cos(u)^6*sin(u) + 5*cos(u)*cos(v)*sin(u))
        y: >-
          -1/15*sin(u)*(3*cos(v)*(1 - cos(u)^2 - 16*cos(u)^4 + 16*cos(u)^6) - 60*sin(u)
          + 5*cos(u)*cos(v)*sin(u)*(1 - cos(u)^2 - 16*cos(u)^4 + 16*cos(u)^6))
        z: 2/15*(3 + 5*cos(u)*sin(u))*sin(v)
        u: [0, pi]
        v: [0, 2*pi]
        material: {type: plastic, color: {type: checker, coordinates: uv, size: 1/24, colors: ["#2b7de0", "#dfe9f7"]}}
      - {type: capsule, radius: 0.62, height: 1.1, rotate: {axis: x, angle: 90}, translate: [0.35, 1.35, 0.75]}
  - {type: floor}
