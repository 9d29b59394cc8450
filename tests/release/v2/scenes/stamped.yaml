# The scene of the frames, the cue sheet and the checkpoint.
image: {size: [32, 24]}
render: {samples: 4, denoise: true}
animation: {fps: 12}
lights: [figure]
audio: [{file: tone.wav, start: -0.01, volume: 0.5, fade: 0.02}]
subtitles: [{text: "A \"saddle\", é", from: 0, to: 0.08}]
shots:
  - animation: {frames: 1}
    objects: {type: surface, x: u, y: u*v, z: v, u: [-1, 1], v: [-1, 1]}
  - animation: {frames: 1}
    audio: {file: tone.wav}
    subtitles: {text: A tube, from: 0, to: 0.08}
    objects: {type: tube, name: coil, path: {type: formula, x: cos(t), y: sin(t), z: 0.2*t, to: 7}, deform: {type: twist, rate: 30}}
