# The settings with which release 1 wrote data-folder.zip. RECEIVER stands for a loopback address.
monitors:
  pixels:
    calendar: 16-day
    monitorFrom: 2018-01-01
    detectors:
      bfast: {method: bfast, harmonics: 1}
      kalman: {method: kalman, bands: [red, swir1]}
      delta: {method: yearly-delta}
      difference: {method: seasonal-difference}
      ewma: {method: ewma, harmonics: 1, sensitivity: 4}
      ccdc: {method: ccdc, harmonics: 1}
      iqr: {method: iqr, harmonics: 1}
    regions: {file: districts.geojson, period: month, pixelHectares: 6.25}
  scenes:
    calendar: 16-day
    monitorFrom: 2018-01-01
    logYears: 2
    blockSize: 8
    detectors:
      kalman: {method: kalman, bands: [red, swir1], harmonics: 1}
      moisture: {method: bfast, band: ndmi, harmonics: 1, trend: false, history: all, minHistoryDays: 365}
      difference: {method: seasonal-difference, z: 6, minHistoryDays: 400}
    regions: {file: districts.geojson, period: month}
  default:
    monitorFrom: 2018-01-01
    blockSize: 8
    regions: {file: districts.geojson, period: dekad}
service: {partitions: 2, threads: 1}
webhooks:
  rangers: {url: RECEIVER, secretFile: rangers.key}
