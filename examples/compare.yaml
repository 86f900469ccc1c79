# Every method side by side, for the figures in docs/accuracy-and-speed.md. Thresholds are the defaults.
monitors:
  # Landsat reflectance times 10000
  clearing:
    monitorFrom: 2005-01-01
    refit: never
    input: {scale: 0.0001}
    valid: [0, 1]
    detectors:
      recommended: {method: recommended}
      bfast: {method: bfast, band: ndmi}
      kalman: {method: kalman, bands: [red, swir1, swir2]}
      ewma: {method: ewma, band: ndmi, harmonics: 1, trend: false, direction: decrease}
      ccdc: {method: ccdc, band: ndmi, harmonics: 1, trend: false, direction: decrease}
      ccdc-bands: {method: ccdc, bands: [red, swir1, swir2], harmonics: 1, trend: false}
      iqr: {method: iqr, band: ndmi, harmonics: 1, trend: false, direction: decrease}

  # MODIS EVI; each series starts to be monitored when it has enough history
  fire:
    calendar: 16-day
    detectors:
      recommended: {method: recommended}
      fire-preset: {method: recommended, preset: fire}
      bfast: {method: bfast, band: evi, minHistoryDays: 365, harmonics: 2, trend: false, direction: decrease}
      kalman: {method: kalman, bands: [evi], direction: decrease}
      ewma: {method: ewma, band: evi, minHistoryDays: 365, harmonics: 2, trend: false, direction: decrease}
      ccdc: {method: ccdc, band: evi, minHistoryDays: 365, harmonics: 2, trend: false, direction: decrease}
      iqr: {method: iqr, band: evi, minHistoryDays: 365, harmonics: 2, trend: false, direction: decrease}
      yearly-delta: {method: yearly-delta, band: evi, score: yd}
      seasonal-difference: {method: seasonal-difference, band: evi, direction: decrease}

  # MODIS NDVI; also the detectors of the simulated flood
  drought:
    calendar: 16-day
    monitorFrom: 2010-07-12
    refit: never
    detectors:
      recommended: {method: recommended}
      drought-preset: {method: recommended, preset: drought}
      bfast: {method: bfast, direction: decrease}
      kalman: {method: kalman, bands: [ndvi], direction: decrease}
      ewma: {method: ewma, direction: decrease}
      ccdc: {method: ccdc, direction: decrease}
      iqr: {method: iqr, direction: decrease}
      yearly-delta: {method: yearly-delta}
      seasonal-difference: {method: seasonal-difference, direction: decrease}

  # Sentinel-2 reflectance times 10000, with no blue band
  conifers:
    monitorFrom: 2018-07-01
    refit: never
    input: {scale: 0.0001}
    detectors:
      recommended: {method: recommended}
      bfast: {method: bfast, band: ndmi, harmonics: 1, trend: false, history: all, minHistoryDays: 365}
      kalman: {method: kalman, bands: [red, swir1, swir2], harmonics: 1}
      ewma: {method: ewma, band: ndmi, harmonics: 1, trend: false, direction: decrease}
      ccdc: {method: ccdc, band: ndmi, harmonics: 1, trend: false, direction: decrease}
      iqr: {method: iqr, band: ndmi, harmonics: 1, trend: false, direction: decrease}
