# A belt with a 720° twist, which comes undone while both of its ends hold still.
#
#   beltrace view THIS.yaml                  in your browser, and anew each time that you save
#   beltrace render THIS.yaml -o film.mp4    the film
#   beltrace schema --markdown               every key that a scene may have
#
# Only `objects` is needed. Angles are in degrees, times in seconds, and y is up.
version: 1
image: {size: [640, 480]}
render: {samples: 16, denoise: true}
animation: {frames: 96, fps: 24}
camera: {from: [1, 0.55, 0.5]}   # The side to look from. It finds its own distance.
lights: studio                   # Or figure, daylight, night, or a list of your own.

materials:
  blue: {type: plastic, color: "#1f6fc4"}   # A colour with # needs its quotes.
  amber: {type: plastic, color: "#f2a91e"}
  pearl: {type: plastic, color: "#e8e4dc", roughness: 0.2}

objects:
  - {type: sphere, radius: 0.25, material: pearl}
  - name: belt
    type: belt
    to: 1.25
    material: blue
    back: amber   # Two faces make the twist easy to see.
    deform:
      # Each sphere between the radii 0.25 and 1 turns rigidly.
      - type: unfurl
        profile: smooth
        s: 1
        # Any number may be keyed like this, or be a formula such as time/4.
        t: {keys: [[0.4, 0], [3.6, 1]], ease: smooth}
  - {type: floor}   # It shows only the shadows.
