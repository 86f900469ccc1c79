# Forest clearing, from Sentinel-2 Level-2A. docs/first-map.md walks through it.
#
#   bin/landpulse replay --config examples/forest-clearing.yaml \
#     --stac https://earth-search.aws.element84.com/v1 --collection sentinel-2-l2a \
#     --bbox 5.34,49.27,5.36,49.29 --from 2021-01-01 --export maps > alerts.jsonl
#
# Asset names, scale, offset and the cloud mask come from each item. With no "detectors",
# the monitor has the recommended one.
monitors:
  forest:
    monitorFrom: 2024-01-01   # earlier scenes are history: search from two or three years before
    resolution: 20            # metres, as the shortwave infrared bands have
    patches:
      minHectares: 0.2        # five pixels
    stac:
      scl: [4, 5]             # vegetation and bare soil; without 5, cleared land would be masked
    # Without a forest mask, harvested fields alert too.
    # input:
    #   landCover: {file: forest.tif, keep: [1]}
