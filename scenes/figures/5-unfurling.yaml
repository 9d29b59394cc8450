# The unfurling takes a 720° twist out of a belt without moving either end.
#   beltrace sheet 5-unfurling.yaml --sweep parameters.t=0,0.1,0.25,0.4,0.55,0.7,0.85,1 --columns 4 --math --caption 't = {value}' -o 5-unfurling.pdf
include: style.yaml
image: {width: 170mm, height: 135mm}
camera: {from: [10, 3.5, 2], projection: orthographic, zoom: 1.08}
parameters: {t: 0.4}
objects:
  - {type: sphere, radius: 0.25, material: grey}
  - {type: belt, to: 1.15, width: 0.24, thickness: 0.012, material: front, back: back, deform: {type: unfurl, t: t, profile: gentle, outer_radius: 1.1}}
  - {type: part, use: clamp, scale: 0.7, translate: [0, 0, 1.15]}
