# What the figures share. The two faces of a belt differ in lightness, so they read in grey.
look: figure
render: {samples: 32, denoise: true, bounces: 4}
materials:
  front: {type: diffuse, color: "#2f86c8"}
  back: {type: diffuse, color: "#ffd98a"}
  grey: {type: diffuse, color: "#d5d5d5"}
parts:
  clamp: {type: box, size: [0.5, 0.08, 0.08], material: grey}
