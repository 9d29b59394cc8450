# The plate trick. At the share u of its length, the arm is turned by R(πu, (c, s, 0)) R(-πu, x): the path of `spin`.
# So the shoulder keeps still, and the hand is turned by `angle` about the vertical. The arm's line is the integral
# of its direction, and so it never stretches.
include: stage.yaml
animation: {frames: 240}
parameters:
  angle: 720*smoothstep(0, duration, time)
  c: cos(angle*pi/360)
  s: sin(angle*pi/360)
  reach: 1.9
  girth: 0.14
  floor: -2.7
  lamp: 6.5
camera: {position: [1.9, 2.3, 7.8], look_at: [0.55, 0.02, 0], fov: 26}
materials:
  skin: {type: plastic, color: "#e3b58c", roughness: 0.5}
  coat: {type: plastic, color: "#2b7de0", roughness: 0.45}
objects:
  - type: group
    rotate: {axis: x, angle: -90}   # Here z is up.
    of:
      - name: sleeve
        type: surface
        v: [0, 2*pi]
        x: reach*(u*c^2 + s^2*sin(pi*u)/pi) + girth*(1.15 - 0.35*u)*s*(c*cos(v - pi*u)*(1 - cos(pi*u)) + sin(pi*u)*sin(v - pi*u))
        y: reach*c*s*(u - sin(pi*u)/pi) + girth*(1.15 - 0.35*u)*(cos(v - pi*u)*(s^2 + c^2*cos(pi*u)) - c*sin(pi*u)*sin(v - pi*u))
        z: reach*s*(cos(pi*u) - 1)/pi + girth*(1.15 - 0.35*u)*(sin(v - pi*u)*cos(pi*u) + c*sin(pi*u)*cos(v - pi*u))
        material: &stripes
          type: plastic
          roughness: 0.45
          color: {type: stripes, coordinates: uv, axis: y, width: 1/8, colors: ["#2b7de0", "#2b7de0", "#2b7de0", "#ffb62e"]}
        back: *stripes
      - name: hand
        type: group
        rotate: {axis: z, angle: angle}
        translate: [reach*c^2, reach*c*s, -2*reach*s/pi]
        of:
          - {type: cylinder, radius: 0.13, height: 0.09, round: 0.025, rotate: &along {axis: y, angle: 90}, material: ivory}
          - type: union
            smooth: 0.04
            material: skin
            of:
              - {type: capsule, radius: 0.07, height: 0.1, rotate: *along, translate: [0.07, 0, 0]}
              - {type: box, size: [0.24, 0.25, 0.09], round: 0.04, translate: [0.24, 0, 0.02]}
              - &finger {type: capsule, radius: 0.03, height: 0.2, rotate: {axis: y, angle: 68}, translate: [0.44, 0.1, 0.065]}
              - {<<: *finger, translate: [0.46, 0.034, 0.065]}
              - {<<: *finger, translate: [0.46, -0.034, 0.065]}
              - {<<: *finger, translate: [0.43, -0.1, 0.065]}
              - {<<: *finger, radius: 0.034, height: 0.16, rotate: {axis: [0.8, 0.6, 0], angle: 66}, translate: [0.24, -0.17, 0.065]}
          - name: plate
            type: group
            translate: [0.36, 0, 0.15]
            of:
              - {type: cylinder, radius: 0.36, height: 0.026, round: 0.012, material: ivory}
              - {type: torus, major: 0.36, minor: 0.02, translate: [0, 0, 0.012], material: gold}
              - {type: sphere, radius: 0.11, translate: [0.17, 0, 0.122], material: {type: plastic, color: "#d8452e", roughness: 0.2}}
              - {type: sphere, radius: 0.07, translate: [-0.1, 0.13, 0.082], material: {type: plastic, color: "#7cc043", roughness: 0.25}}
      - name: waiter
        type: group
        translate: [-1.05, 0, 0]
        of:
          - {type: sphere, radius: 0.33, translate: [0, 0, 0.62], material: skin}
          - {type: torus, major: 0.15, minor: 0.05, translate: [0, 0, 0.27], material: ivory}
          - type: union
            smooth: 0.18
            material: coat
            of:
              - {type: capsule, radius: 0.27, height: 2.6, translate: [0, 0, -1.35]}
              - {type: capsule, radius: 1.14*girth, height: 1.55, rotate: *along, translate: [0.275, 0, 0]}
          - {type: capsule, radius: 0.125, height: 1.25, rotate: {axis: y, angle: 6}, translate: [-0.58, 0, -0.64], material: coat}
          - {type: sphere, radius: 0.115, translate: [-0.665, 0, -1.44], material: skin}
          - {type: torus, major: 1.12*girth, minor: 0.03, rotate: *along, translate: [1.05, 0, 0], material: ivory}
