# Shots, labels and a picture for print.
version: 1
look: figure
image: {width: 16mm, height: 12mm, dpi: 76.2, text_size: 6pt, bits: 16, outline: {width: 0.7pt, color: navy, crease: 30}}
render: {samples: 256}
animation: {fps: 2}
labels:
  - {name: note, text: "t = {t}, ", math: '\theta_1', values: {t: time}, digits: 1, at: [0.1, 0.1], offset: [1, 1], anchor: top_left, size: 5pt, font: Liberation Sans, bold: true, italic: true, color: maroon, opacity: 0.9}
shots:
  - name: first
    seconds: 0.5
    title: One
    objects: {type: box, labels: {math: p, at: [0.9, 0.2, 0], arrow_to: [0.5, 0, 0], line_width: 0.5pt}}
  - version: 1
    include: common.yaml
    fade: 1
    look: plain
    image: {background: [0.2, 0.3, 0.4], tone: none, filter: gaussian}
    render: {bounces: 2}
    animation: {frames: 2}
    camera: {projection: perspective, from: x}
    lights: [studio, figure]
    parameters: {size: 0.8}
    materials: {skin: tomato}
    parts: {ball: {type: sphere, radius: size}}
    objects: {type: part, use: ball, material: skin}
    labels: {text: two}
