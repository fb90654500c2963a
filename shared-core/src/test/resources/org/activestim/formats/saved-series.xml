<?xml version="1.0" encoding="utf-8"?>
<PVSavedMarkPointSeriesElements Iterations="2" IterationDelay="500.00">
  <PVMarkPointElement Repetitions="4" UncagingLaser="Laser &amp; Co" UncagingLaserPower="8" TriggerFrequency="None" TriggerSelection="None">
    <PVGalvoPointElement InitialDelay="1000" InterPointDelay="20" Duration="10" SpiralRevolutions="6" AllPointsAtOnce="True" Points="Row" Indices="1-3" />
  </PVMarkPointElement>
  <PVMarkPointElement Repetitions="4" UncagingLaser="Laser &amp; Co" UncagingLaserPower="8" TriggerFrequency="None" TriggerSelection="None">
    <PVGalvoPointElement InitialDelay="1000" InterPointDelay="20" Duration="10" SpiralRevolutions="6" AllPointsAtOnce="True" Points="Spread" Indices="1, 4, 5" />
  </PVMarkPointElement>
  <PVMarkPointElement Repetitions="4" UncagingLaser="Laser &amp; Co" UncagingLaserPower="0" TriggerFrequency="None" TriggerSelection="None">
    <PVGalvoPointElement InitialDelay="1000" InterPointDelay="20" Duration="10" SpiralRevolutions="6" AllPointsAtOnce="True" Points="Point 2" Indices="2" />
  </PVMarkPointElement>
</PVSavedMarkPointSeriesElements>
