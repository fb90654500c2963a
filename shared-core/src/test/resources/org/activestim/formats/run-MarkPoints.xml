<?xml version="1.0" encoding="utf-8"?>
<PVMarkPointSeriesElements Iterations="2" IterationDelay="500.00">
  <PVMarkPointElement Repetitions="4" UncagingLaser="Laser &amp; Co" UncagingLaserPower="8" TriggerFrequency="None" TriggerSelection="None">
    <PVGalvoPointElement InitialDelay="1000" InterPointDelay="20" Duration="10" SpiralRevolutions="6" AllPointsAtOnce="True" Points="Row" Indices="1-3">
      <Point Index="1" X="0.1025" Y="0.2050" IsSpiral="True" />
      <Point Index="2" X="0.2525" Y="0.2050" IsSpiral="True" />
      <Point Index="3" X="0.4025" Y="0.2050" IsSpiral="True" />
    </PVGalvoPointElement>
  </PVMarkPointElement>
  <PVMarkPointElement Repetitions="4" UncagingLaser="Laser &amp; Co" UncagingLaserPower="8" TriggerFrequency="None" TriggerSelection="None">
    <PVGalvoPointElement InitialDelay="1000" InterPointDelay="20" Duration="10" SpiralRevolutions="6" AllPointsAtOnce="True" Points="Spread" Indices="1, 4, 5">
      <Point Index="1" X="0.1025" Y="0.2050" IsSpiral="True" />
      <Point Index="2" X="0.2525" Y="0.6050" IsSpiral="True" />
      <Point Index="3" X="0.5525" Y="0.6050" IsSpiral="True" />
    </PVGalvoPointElement>
  </PVMarkPointElement>
  <PVMarkPointElement Repetitions="4" UncagingLaser="Laser &amp; Co" UncagingLaserPower="0" TriggerFrequency="None" TriggerSelection="None">
    <PVGalvoPointElement InitialDelay="1000" InterPointDelay="20" Duration="10" SpiralRevolutions="6" AllPointsAtOnce="True" Points="Point 2" Indices="2">
      <Point Index="1" X="0.2525" Y="0.2050" IsSpiral="True" />
    </PVGalvoPointElement>
  </PVMarkPointElement>
</PVMarkPointSeriesElements>
