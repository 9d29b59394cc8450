# What the shots of the film share.
image: {background: "#0e1220", tone: filmic, exposure: 0.3}
render: {samples: 24, denoise: true, bounces: 5, clamp: 6}
lights: night

materials:
  blue: {type: plastic, color: "#2b7de0", roughness: 0.3}
  gold: {type: plastic, color: "#ffb62e", roughness: 0.3}
  wire: {type: diffuse, color: "#76809b"}
  steel: {type: metal, color: "#c9ced8", roughness: 0.35}
  grey: {type: plastic, color: "#9aa3b5", roughness: 0.4}
  ivory: {type: plastic, color: "#f1ece2", roughness: 0.25}
  marked:   # One cell for each octant, so that its turning shows.
    type: plastic
    roughness: 0.2
    color: {type: checker, colors: ["#f1ece2", "#d8452e"], size: 10}

parts:
  clamp: {type: box, size: [0.36, 0.1, 0.1], round: 0.025, material: steel}
  post:   # A clamp that stands on the floor.
    type: group
    material: grey
    of:
      - {type: box, size: [0.42, 0.11, 0.12], round: 0.03}
      - {type: cylinder, radius: 0.035, height: 1.05, rotate: {axis: x, angle: 90}, translate: [0, -0.525, 0]}
      - {type: cylinder, radius: 0.22, height: 0.08, round: 0.02, rotate: {axis: x, angle: 90}, translate: [0, -1.04, 0]}
