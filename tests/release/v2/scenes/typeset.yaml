# Labels that TeX sets, for the whole film and for one shot.
version: 1
image: {size: [48, 36], bits: 16, text_size: 9pt}
render: {samples: 256}
animation: {fps: 2}
tex: {use: math, file: paper.tex, preamble: '\usepackage{bm}', inputs: [{file: macros.tex, as: macros/rotations.tex}]}
shots:
  - {seconds: 0.5, objects: {type: sphere}}
  - seconds: 0.5
    tex: {use: all}
    objects: {type: box, material: {type: diffuse, color: teal}}
    labels: {mixed: 'in $\bm{q}\SO$', at: [0.5, 0.2], halo: true}
