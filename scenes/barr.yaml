# Barr's twist, bend and taper, stacked; and a displacement by a formula.
version: 1
image: {size: [960, 480]}
render: {samples: 32, denoise: true}
animation: {frames: 48}
camera: {position: [0, 2.6, 9], look_at: [0, 0, 0], fov: 20}
parameters: {amount: cos(pi*time/2)^2}
parts:
  bar:
    type: box
    size: [0.5, 0.5, 2]
    round: 0.04
    material: {type: plastic, color: {type: stripes, colors: ["#1f78d1", "#f4efe6"], width: 0.25}}
objects:
  - type: group
    rotate: [{axis: x, angle: -90}, {axis: y, angle: -70}]
    translate: [-2.3, 0, 0]
    of: {type: part, use: bar, deform: {type: twist, rate: 130*amount}}
  - type: part
    use: bar
    deform: [{type: taper, rate: -0.6*amount}, {type: twist, rate: 150*amount}, {type: bend, rate: 70*amount, from: -0.6}]
    rotate: [{axis: x, angle: -90}, {axis: y, angle: -75}]
    translate: [-1.1, -0.32*amount, 0]
  - type: sphere
    radius: 0.85
    material: "#e0552c"
    deform: {type: displace, by: 0.09*amount*sin(8*x)*sin(8*y)*sin(8*z)}
    translate: [1.7, -0.1, 0]
  - {type: floor, height: -1}
