# What the shots of the film share.
image: {background: "#0e1220", tone: filmic, exposure: 0.3}
render: {samples: 24, denoise: true, bounces: 5, clamp: 6}
lights: night

materials:
  blue: {type: plastic, color: "#2b7de0", roughness: 0.3}
  gold: {type: plastic, color: "#ffb62e", roughness: 0.3}
  steel: {type: metal, color: "#c9ced8", roughness: 0.35}
  ivory: {type: plastic, color: "#f1ece2", roughness: 0.25}
  marked:   # One cell for each octant, so that its turning shows.
    type: plastic
    roughness: 0.2
    color: {type: checker, colors: ["#f1ece2", "#d8452e"], size: 10}

parts:
  clamp: {type: box, size: [0.36, 0.1, 0.1], round: 0.025, material: steel}
