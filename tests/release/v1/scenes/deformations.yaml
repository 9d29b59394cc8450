# Every deformation, and every way to key a number.
include: common.yaml
camera: {from: [0.2, 0.3, 1], fov: 20, zoom: 1.05}
lights: daylight
parameters:
  t: {keys: [[0, 0.1], [1, 0.6]], ease: smooth, spline: linear}
  bent: {keys: [[0, 30], [0.4, 70], [1, 50]], ease: linear, spline: cubic}
parts:
  strap: {type: belt, from: -1, width: 0.5, thickness: 0.08, direction: x, normal: z}
  bar: {type: box, size: [0.6, 0.3, 1.7]}
objects:
  - {type: part, use: strap, translate: [-2.2, 2.2, 0], deform: {type: belt_trick, name: trick, t: t, inner_radius: 0.2, outer_radius: 0.9, profile: linear}}
  - {type: part, use: strap, translate: [0, 2.2, 0], deform: {type: unfurl, s: 0.8, t: t, inner_radius: 0.2, outer_radius: 1, profile: smooth}}
  - {type: part, use: strap, translate: [2.2, 2.2, 0], deform: {type: spin, angle: 200*time, inner_radius: 0.3, outer_radius: 1, profile: smooth}}
  - {type: part, use: strap, translate: [-2.2, 0, 0], deform: {type: shells, path: {axis: x, angle: 200*w*(1 + time)}, inner_radius: 0.1, outer_radius: 1, profile: linear}}
  - {type: part, use: bar, translate: [0, 0, 0], rotate: {axis: x, angle: 90}, deform: {type: twist, rate: 100}}
  - {type: part, use: bar, translate: [2.2, 0, 0], rotate: {axis: y, angle: 90}, deform: {type: bend, rate: bent, from: -0.5, to: 0.7}}
  - {type: part, use: bar, translate: [-2.2, -2, 0], rotate: {axis: x, angle: 90}, deform: [{type: taper, rate: 0.7}, {type: twist, rate: 45}]}
  - {type: part, use: bar, translate: [0, -2, 0], rotate: {axis: y, angle: 90}, deform: {type: displace, by: 0.15*sin(5*z), along: y}}
  - {type: sphere, radius: 0.7, translate: [2.2, -2, 0], deform: {type: displace, by: 0.08*sin(6*y), along: radial}}
