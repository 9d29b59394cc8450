# The frames along the demonstrator's belt: tangent t, normal n and binormal b, from the fixed end to the tag.
#   beltrace render 8-belt-frames.yaml -o 8-belt-frames.tif
include: style.yaml
image: {width: 85mm, height: 60mm, outline: {width: 0.3pt}}
camera: {position: [8, 7.5, 6], look_at: [0.2, 0.3, 1.5], projection: orthographic, height: 2.6}
objects:
  - type: demonstrator
    track: {axis: [-0.35, 0.3, -1], angle: 75}
    length: 3
    width: 0.5
    triads: 4
    triad_size: 0.6
    material: {type: diffuse, color: "#dcecf7"}
    back: back
    tag: {type: box, size: [0.55, 0.03, 0.03], material: grey}
  - {type: box, size: [0.55, 0.03, 0.03], material: grey}
labels:
  - {math: '\mathbf{b}_0', at: [0.8, 0, 0]}
  - {math: '\mathbf{n}_0', at: [0, 0.76, 0]}
  - {math: '\mathbf{t}_0', at: [0.72, 0, 0.62], arrow_to: [0.08, 0, 0.53]}
