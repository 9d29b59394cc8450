# A film in the manner of "Air on the Dirac Strings".
#   beltrace render scenes/dirac-strings.yaml -o out/dirac-strings.mp4
# Add --size 640x360 for a preview, or --samples 96 for the finest frames.
version: 1
include: film/style.yaml
image: {size: [1920, 1080], text_size: 14pt}
animation: {fps: 24}

shots:
  - name: title
    seconds: 2.5
    labels:
      - {text: Twice Round, at: [0.5, 0.45], size: 40pt, opacity: "smoothstep(0, 0.6, time + 0.2)"}
      - {text: "Dirac's belt trick", at: [0.5, 0.58], color: "#ffb62e", opacity: "smoothstep(0.4, 1.1, time)"}

  - name: one-turn
    include: film/one-belt.yaml
    seconds: 10.5
    fade: 0.6
    parameters:
      s: {keys: [[0.9, -1], [3.2, 0]], ease: smooth}
      t: {keys: [[4.2, 0], [8.8, 1]], ease: smooth}
    camera: {position: [4.4, 1.5, 1.25], look_at: [0, -0.14, 0.22], fov: 28}
    labels:
      - {text: "One full turn twists the belt.", at: &caption [0.5, 0.93], opacity: {keys: [[3.5, 1], [3.9, 0]]}}
      - {text: "Hold both ends still, and pass it round the ball.", at: *caption, opacity: {keys: [[3.9, 0], [4.3, 1], [8, 1], [8.4, 0]]}}
      - {text: "The twist is reversed, but it is still there.", at: *caption, opacity: {keys: [[8.4, 0], [8.8, 1], [10.2, 1], [10.5, 0]]}}
      - &angle {text: "{angle}°", values: {angle: 360*(1 + s)}, digits: 0, at: [0.05, 0.1], anchor: left, size: 26pt, color: "#ffb62e"}

  - name: two-turns
    include: film/one-belt.yaml
    seconds: 13
    fade: 0.6
    parameters:
      s: {keys: [[0.8, -1], [4.2, 1]], ease: smooth}
      t: {keys: [[5, 0], [11.6, 1]], ease: smooth}
    camera: {position: [7.6, 2.3, -0.1], look_at: [0, -0.12, -0.66], fov: 19.5}
    objects:
      - type: s3_plot
        of: belt
        view: slice
        material: gold
        radius: 0.03
        sphere_color: "#27355a"
        sphere_opacity: 0.35
        scale: 0.68
        rotate: {axis: y, angle: 22}
        translate: [0, 0, -1.95]
    labels:
      - {text: "Two turns: the belt's orientations make a closed loop on ", math: S^3., at: *caption, opacity: {keys: [[0.3, 0], [0.7, 1], [4.6, 1], [5, 0]]}}
      - {text: "The same move now shrinks the loop to a point,", at: *caption, opacity: {keys: [[5, 0], [5.4, 1], [9.8, 1], [10.2, 0]]}}
      - {text: "and the twist is gone.", at: *caption, opacity: {keys: [[10.2, 0], [10.6, 1], [12.7, 1], [13, 0]]}}
      - *angle

  - name: six-belts
    include: spinning-cube.yaml
    seconds: 12   # Two whole loops.
    fade: 0.6
    labels:
      - {text: "So a cube on six belts\ncan spin for ever.", at: &corner [0.04, 0.07], anchor: top_left, opacity: {keys: [[0.3, 0], [0.7, 1], [5.4, 1], [5.8, 0]]}}
      - {text: "Every second turn,\nthey are straight again.", at: *corner, anchor: top_left, opacity: {keys: [[5.8, 0], [6.2, 1], [11.7, 1], [12, 0]]}}
      - {<<: *angle, values: {angle: 120*time}, at: [0.96, 0.91], anchor: right}

  - name: many-belts
    seconds: 8   # One whole loop.
    render: {samples: 16, bounces: 3}
    fade: 0.6
    camera: {position: [4.6, 2.0, 3.3], look_at: [0, 0, 0], fov: 33}
    objects:
      - type: union
        deform: {type: spin, inner_radius: 0.42, outer_radius: 1.5, profile: smooth, angle: 90*time}
        rotate: {axis: x, angle: -90}
        of:
          - {type: sphere, radius: 0.41, material: marked}
          - type: belts
            count: 96
            from: 0.4
            to: 1.56
            width: 0.05
            thickness: 0.008
            paler: 0.04
            # A few warm belts among the cool ones, for the eye to follow.
            palette: ["#ffb62e", &a "#1d5fc4", &b "#178fb8", &c "#3a49a8", *a, *b, "#f0512e", *c, *a, *b, *c, *a]
    labels:
      - {text: "Any number\nwill do.", at: *corner, anchor: top_left, opacity: {keys: [[0.3, 0], [0.7, 1], [4, 1], [4.6, 0]]}}
