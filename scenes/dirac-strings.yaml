# A film in the manner of "Air on the Dirac Strings".
#   beltrace render scenes/dirac-strings.yaml -o out/dirac-strings.mp4
# Add --size 1280x720 --samples 4 for a preview. To narrate it, add `audio: {file: ...}`.
version: 1
include: film/style.yaml
image: {size: [1920, 1080], text_size: 14pt}
animation: {fps: 24}
subtitles: {file: film/narration.srt}

shots:
  - name: title
    seconds: 2.5
    labels:
      - {text: Twice Round, at: [0.5, 0.45], size: 40pt, opacity: "smoothstep(0, 0.6, time + 0.2)"}
      - {text: "Dirac's belt trick", at: [0.5, 0.58], color: "#ffb62e", opacity: "smoothstep(0.4, 1.1, time)"}

  - name: one-turn
    include: film/one-belt.yaml
    seconds: 10
    fade: 0.5
    parameters:
      s: {keys: [[0.8, -1], [3.1, 0]], ease: smooth}
      t: {keys: [[4, 0], [8.4, 1]], ease: smooth}
    camera:
      position: [3.7, 1.5, 0.6]
      look_at: {keys: [[3, [0, -0.1, 0.7]], [5.5, [0, -0.06, 0.5]], [7, [0, -0.06, 0.5]], [10, [0, -0.1, 0.7]]], ease: smooth}
      zoom: {keys: [[3, 1.4], [5.5, 1.08], [7, 1.08], [10, 1.4]], ease: smooth}
      orbit: 22 - 4*time
    labels:
      - {text: "One full turn twists the belt.", at: &corner [0.04, 0.07], anchor: top_left, opacity: {keys: [[0.4, 0], [0.8, 1], [3.4, 1], [3.7, 0]]}}
      - {text: "Hold both ends still, and pass it round the ball.", at: *corner, anchor: top_left, opacity: {keys: [[3.7, 0], [4, 1], [7.6, 1], [7.9, 0]]}}
      - {text: "The twist is reversed, but it is still there.", at: *corner, anchor: top_left, opacity: {keys: [[7.9, 0], [8.2, 1], [10, 1], [10.2, 0]]}}
      - &angle {text: "{angle}°", values: {angle: 360*(1 + s)}, digits: 0, at: [0.96, 0.1], anchor: right, size: 26pt, color: "#ffb62e",
                opacity: "smoothstep(0.4, 0.8, time)*(1 - smoothstep(-0.3, 0, time - duration))"}

  - name: two-turns
    include: film/one-belt.yaml
    seconds: 12
    fade: 0.5
    parameters:
      s: {keys: [[0.7, -1], [3.9, 1]], ease: smooth}
      t: {keys: [[4.7, 0], [10.6, 1]], ease: smooth}
    camera: {position: [5, 1.9, -0.2], look_at: [0, -0.17, -0.25], fov: 26, orbit: 1.2*time - 7}
    objects:
      - &plot
        type: s3_plot
        of: belt
        view: slice
        material: gold
        radius: 0.03
        sphere_color: "#4a5f96"
        sphere_opacity: 0.25
        scale: 0.62
        rotate: {axis: y, angle: 22}
        translate: [0, 0, -1.5]
    labels:
      - {mixed: "Two turns: the belt's orientations make a closed loop on $S^3$.", at: &caption [0.5, 0.93], opacity: {keys: [[0.4, 0], [0.8, 1], [4.4, 1], [4.7, 0]]}}
      - {text: "The same move now shrinks the loop to a point,", at: *caption, opacity: {keys: [[4.7, 0], [5, 1], [9.2, 1], [9.5, 0]]}}
      - {text: "and the twist is gone.", at: *caption, opacity: {keys: [[9.5, 0], [9.8, 1], [12, 1], [12.2, 0]]}}
      - {<<: *angle, at: [0.04, 0.1], anchor: left}

  - name: plate-trick
    include: film/plate-trick.yaml
    seconds: 11.5
    fade: 0.5
    camera: {orbit: 0.8*time - 5}

  - name: quaternions
    include: film/stage.yaml
    seconds: 9
    fade: 0.5
    parameters: {floor: -2.05}
    camera:
      position: [4.2, 2.2, 2.9]
      look_at: {keys: [[1.1, [0, -0.3, 0.4]], [2.1, [0, -0.9, 0.3]], [3.4, [0, -0.7, -0.5]], [4.4, [0, -0.7, -0.5]], [6.4, [0, -0.3, -0.6]]], ease: smooth}
      zoom: {keys: [[1.1, 0.93], [2.1, 0.88], [3.4, 1.15], [4.4, 1.15], [6.8, 1.42]], ease: smooth}
      fov: 29
      orbit: -1.5*time
    objects:
      - {name: belt, type: demonstrator, moves: [i, i], seconds: 2, pause: 1.2, length: 2, width: 0.34, material: blue, back: gold}
      - {type: box, size: [0.8, 0.08, 0.08], round: 0.025, translate: [-0.17, 0, -0.03], material: grey}
      - {type: cylinder, radius: 0.035, height: 2.05, rotate: {axis: x, angle: 90}, translate: [-0.52, -1.025, -0.03], material: grey}
      - {<<: *plot, rotate: {axis: y, angle: -35}, scale: 0.6, translate: [0.3, -0.4, -1.75]}
    labels:
      - {mixed: 'Call a half turn of the tag $\mathbf{i}$.', at: &aside [0.64, 0.93], opacity: {keys: [[0.4, 0], [0.8, 1], [4, 1], [4.3, 0]]}}
      - {text: "Do it twice, and the tag faces as it did.", at: *aside, opacity: {keys: [[4.3, 0], [4.6, 1], [6.6, 1], [6.9, 0]]}}
      - {mixed: 'But the belt holds a full turn: that is $-1$.', at: *aside, opacity: {keys: [[6.9, 0], [7.2, 1], [9, 1], [9.2, 0]]}}
      - &value {math: '1', at: [0.05, 0.11], anchor: left, size: 30pt, color: "#ffb62e", opacity: {keys: [[0.4, 0], [0.8, 1], [1.3, 1], [1.6, 0]]}}
      - {<<: *value, math: '\mathbf{i}', opacity: {keys: [[2.8, 0], [3.1, 1], [4.5, 1], [4.8, 0]]}}
      - {<<: *value, math: '\mathbf{i}^2 = -1', opacity: {keys: [[6, 0], [6.3, 1], [9, 1], [9.2, 0]]}}

  - name: six-belts
    include: [spinning-cube.yaml, film/stage.yaml]
    seconds: 9   # Three turns.
    fade: 0.5
    parameters: {floor: -1.54, lamp: 5}
    camera: {position: [4.3, 2.1, 3.1], look_at: [0, 0.02, 0], fov: 33.5, orbit: 2.5*time - 8}
    objects:   # Hoops that hold the clamps.
      - &hoop {type: tube, path: {type: formula, x: 1.52*cos(t), y: 1.52*sin(t), to: 2*pi}, radius: 0.011, segments: 200, material: wire}
      - {<<: *hoop, rotate: {axis: x, angle: 90}}
      - {<<: *hoop, rotate: {axis: y, angle: 90}}
    labels:
      - {text: "So a cube on six belts\ncan spin for ever.", at: *corner, anchor: top_left, opacity: {keys: [[0.4, 0], [0.8, 1], [4.4, 1], [4.7, 0]]}}
      - {text: "Every second turn,\nthey are straight again.", at: *corner, anchor: top_left, opacity: {keys: [[4.7, 0], [5, 1], [9, 1], [9.2, 0]]}}
      - {<<: *angle, values: {angle: 120*time}}

  - name: many-belts
    include: film/many-belts.yaml
    seconds: 8   # One whole loop.
    fade: 0.5
    camera: {orbit: 2.5*time - 10}
    labels:
      - {text: "Any number\nwill do.", at: *corner, anchor: top_left, opacity: {keys: [[0.4, 0], [0.8, 1], [3.4, 1], [3.7, 0]]}}
      - {text: "Follow the\ngold one.", at: *corner, anchor: top_left, opacity: {keys: [[3.7, 0], [4, 1]]}}
      - {<<: *angle, values: {angle: 90*time}, opacity: "smoothstep(0.4, 0.8, time)"}
