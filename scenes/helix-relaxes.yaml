# Hanson's figure 24. One turn of a helix starts in the geodesic frame, and sheds its twist until the frame is
# parallel transport. Its paths on S³ shorten as it does.
version: 1
look: figure
image: {size: [1200, 560], text_size: 12pt}
render: {samples: 32, denoise: true}
camera: {position: [0, 5, 20], look_at: [0, -0.1, 0], projection: orthographic, height: 4.6}
parameters:
  sine: 2.66/pi   # Of the tangent's angle from the axis. It gives parallel transport the figure's length.
  cosine: sqrt(1 - sine^2)
  # The twist that each stage has shed. A frame with a twist of ψ in all has the length √(2.66² + (ψ/2)²).
  all: tau*(1 - cosine)
  some: all - 2*sqrt(2.91^2 - 2.66^2)
  more: all - 2*sqrt(2.82^2 - 2.66^2)
objects:
  - &stage
    name: geodesic
    type: ribbon
    path: {type: helix, radius: sine, pitch: tau*cosine, turns: 1}
    pins: [&start {t: -pi, x: [1, 0, 0]}, {t: pi, x: [1, 0, 0]}]
    width: 0.5
    back: "#1d2330"
    material: "#f0b232"
    rotate: {axis: x, angle: -90}
    scale: 0.62
    translate: [-4.1, 0, 0]
  - {<<: *stage, name: early, back: "#4f5d78", translate: [-2.7, 0, 0], pins: [*start, {t: pi, x: [cos(some), sin(some)*cosine, sin(some)*sine]}]}
  - {<<: *stage, name: late, back: "#8fa1c0", translate: [-1.3, 0, 0], pins: [*start, {t: pi, x: [cos(more), sin(more)*cosine, sin(more)*sine]}]}
  - {<<: *stage, name: parallel, back: "#e4eaf4", translate: [0.1, 0, 0], pins: [*start, {t: pi, x: [cos(all), sin(all)*cosine, sin(all)*sine]}]}
  - type: s3_plot
    of: [geodesic, early, late, parallel]
    palette: ["#1d2330", "#4f5d78", "#8fa1c0", "#e4eaf4"]
    radius: 0.028
    rotate: [{axis: x, angle: -90}, {axis: y, angle: -25}, {axis: x, angle: 35}]
    scale: 1.7
    translate: [2.9, 0, 0]
labels:
  - {text: "3.04", at: [-4.1, -1.5, 0]}
  - {text: "2.91", at: [-2.7, -1.5, 0]}
  - {text: "2.82", at: [-1.3, -1.5, 0]}
  - {text: "2.66", at: [0.1, -1.5, 0]}
  - {text: geodesic, at: [-4.1, -1.85, 0]}
  - {text: parallel, at: [0.1, -1.85, 0]}
