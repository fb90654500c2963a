package org.activestim.report;

import org.activestim.linalg.Vectors;
import org.activestim.response.Activity;
import org.activestim.response.TriggeredTrace;

/** Charts of dF/F around the light: in seconds where the frame rate is known, and otherwise in frames. */
final class TimeAxis {
    private final Activity activity;
    private final double framesPerUnit;

    TimeAxis(Activity activity) {
        this.activity = activity;
        framesPerUnit = activity.frameRateHertz().orElse(1);
    }

    Chart chart(String title) {
        String unit = activity.frameRateHertz().isPresent() ? "s" : "frames";
        return new Chart(title, "Time from onset (" + unit + ")", "\u0394F/F")
                .shade(0, activity.schedule().typicalLightFrames() / framesPerUnit);
    }

    /** The middle of each frame. */
    double[] of(TriggeredTrace trace) {
        double[] lags = trace.lagFrames();
        return Vectors.of(lags.length, lag -> (lags[lag] + 0.5) / framesPerUnit);
    }
}
