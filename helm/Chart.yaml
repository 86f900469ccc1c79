apiVersion: v2
name: landpulse
description: Streaming alerts for vegetation disturbance in satellite time series
type: application
version: 0.1.0
appVersion: 0.1.0
keywords: [kafka-streams, remote-sensing, monitoring]
