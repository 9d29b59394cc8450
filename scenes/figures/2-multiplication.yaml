# The demonstrator multiplied by each of i, j and k.
#   beltrace render 2-multiplication.yaml -o 2-multiplication.tif
include: style.yaml
image: {width: 170mm, height: 56mm}
camera: {position: [5, 7.5, 9], look_at: [0, -0.35, 0.7], projection: orthographic, height: 2.6}
parameters: {across: 2.65}
objects:
  - type: group
    translate: [-0.874*across, 0.45, 0.486*across + 0.3]
    of: [{type: demonstrator, track: {axis: x, angle: 180}, material: "#d55e00", back: "#fbd3b4", width: 0.38}, &clamp {type: part, use: clamp}]
  - type: group
    translate: [-0.55, -0.3, 0.4]
    of: [{type: demonstrator, track: {axis: y, angle: 180}, material: "#009e73", back: "#bfeedd", width: 0.38}, *clamp]
  - type: group
    translate: [0.874*across, 0, -0.486*across - 0.35]
    of: [{type: demonstrator, track: {axis: z, angle: 180}, material: "#0072b2", back: "#c4e2f5", width: 0.38}, *clamp]
labels:
  - {math: 'q = \mathbf{i}', at: [0.167, 0.94]}
  - {math: 'q = \mathbf{j}', at: [0.5, 0.94]}
  - {math: 'q = \mathbf{k}', at: [0.833, 0.94]}
