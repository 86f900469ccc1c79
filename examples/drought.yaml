# Drought in rangeland, from MODIS's 16-day NDVI composites at 250 m.
#
#   bin/landpulse replay --config examples/drought.yaml \
#     --stac https://planetarycomputer.microsoft.com/api/stac/v1 --collection modis-13Q1-061 \
#     --bbox 43.0,2.3,43.2,2.5 --from 2012-01-01 --export maps > alerts.jsonl
monitors:
  rangeland:
    calendar: 8-day           # Terra's and Aqua's composites start 8 days apart; each gets a step
    monitorFrom: 2020-01-01   # rainfall varies from year to year, so search a long history
    patches:
      minHectares: 50         # ten pixels
    stac:
      reliability: [0, 1]     # good and marginal; not snow or cloud
    detectors:
      drought:
        method: bfast
        band: ndvi
        harmonics: 3          # enough for two rainy seasons a year
        trend: false          # a few wet years should not become an expectation of more
        history: all
        direction: decrease
